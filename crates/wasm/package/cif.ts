import { fault } from "./errors.js";
import { full } from "./full.js";
import type { Cif } from "./generated/full.js";
import { given } from "./given.js";
import { type Input, withInputs } from "./input.js";
import { Source } from "./open_files.js";
import type { CifOptions } from "./options.js";

type CategoryOutline = [name: string, rowCount: number, columns: string[]];
type BlockOutline = [name: string, categories: CategoryOutline[]];

/** Strings, each only once. Row `i` is `table[codes[i]]`. */
export interface Codes {
  table: string[];
  codes: Uint8Array | Uint32Array;
}

/** A file counts for at least this much, which bounds the number of those that stay parsed. */
const MIN_WEIGHT = 1 << 20;

/** Reads mmCIF or BinaryCIF, gzipped or not. The result needs no freeing. */
export async function readCif(input: Input, { name, ...rest }: CifOptions = {}): Promise<CifFile> {
  const settings = given(rest);
  return withInputs([[input, name]], (file) => {
    const source = new Source(file, settings);
    const { facts } = full.ask<{ blocks: BlockOutline[]; weight: number }>((wasm) => source.parsed(wasm).outline());
    source.weight = Math.max(facts.weight + file.bytes.length, MIN_WEIGHT);
    const blocks = facts.blocks.map((outline, position) => new Block(source, position, outline));
    return new CifFile(source, blocks, facts.warnings);
  });
}

/** Asks the module, which has the rule for names. A name that is no string would stop it. */
function search<T>(source: Source, name: string, find: (cif: Cif) => T): T {
  if (typeof name !== "string") throw new TypeError(`a name must be a string, not ${typeof name}`);
  return full.call((wasm) => find(source.parsed(wasm)));
}

function named<T>(parts: readonly T[], source: Source, at: number[], name: string): T | undefined {
  return parts[search(source, name, (cif) => cif.find(Uint32Array.from(at), name)) ?? -1];
}

function required<T>(found: T | undefined, what: string, name: string): T {
  if (found === undefined) throw fault("usage", `there is no ${what} ${JSON.stringify(name)}`);
  return found;
}

export class CifFile {
  readonly #source: Source;

  /** @internal */
  constructor(
    source: Source,
    readonly blocks: readonly Block[],
    /** What was odd in the file. */
    readonly warnings: readonly string[],
  ) {
    this.#source = source;
  }

  /** The block of that name, with or without `data_`. Throws if there is none. */
  block(name: string): Block {
    return required(named(this.blocks, this.#source, [], name), "block", name);
  }

  /** Whether any block has a tag such as `_atom_site.Cartn_x`. */
  has(tag: string): boolean {
    return this.#find(tag) !== undefined;
  }

  /** The first column with that tag, in any block. Throws if there is none. */
  column(tag: string): Column {
    const [block, category, column] = required(this.#find(tag), "column", tag);
    return this.blocks[block].categories[category].columns[column];
  }

  /** Lets go of the file at once. The arrays that it gave stay, but it gives no more. */
  free(): void {
    this.#source.free();
  }

  #find(tag: string): Uint32Array | undefined {
    return search(this.#source, tag, (cif) => cif.find_tag(undefined, tag));
  }
}

export class Block {
  /** Without `data_`. */
  readonly name: string;
  readonly categories: readonly Category[];
  readonly #source: Source;
  readonly #position: number;

  /** @internal */
  constructor(source: Source, position: number, [name, categories]: BlockOutline) {
    this.name = name;
    this.categories = categories.map((outline, own) => new Category(source, [position, own], outline));
    this.#source = source;
    this.#position = position;
  }

  /** The category of that name. Throws if there is none. */
  category(name: string): Category {
    return required(named(this.categories, this.#source, [this.#position], name), "category", name);
  }

  /** Whether it has a tag such as `_atom_site.Cartn_x`. */
  has(tag: string): boolean {
    return this.#find(tag) !== undefined;
  }

  /** The column with that tag. Throws if there is none. */
  column(tag: string): Column {
    const [, category, column] = required(this.#find(tag), "column", tag);
    return this.categories[category].columns[column];
  }

  #find(tag: string): Uint32Array | undefined {
    return search(this.#source, tag, (cif) => cif.find_tag(this.#position, tag));
  }
}

export class Category {
  /** With its leading underscore. */
  readonly name: string;
  readonly rowCount: number;
  readonly columns: readonly Column[];
  readonly #source: Source;
  readonly #at: number[];

  /** @internal */
  constructor(source: Source, at: number[], [name, rowCount, columns]: CategoryOutline) {
    this.name = name;
    this.rowCount = rowCount;
    this.columns = columns.map((column, own) => new Column(source, [...at, own], this, column));
    this.#source = source;
    this.#at = at;
  }

  /** The column of that name, such as `Cartn_x`. Throws if there is none. */
  column(name: string): Column {
    return required(named(this.columns, this.#source, this.#at, name), "column", `${this.name}.${name}`);
  }
}

/** A column, which each method decodes anew. A masked cell is 0, NaN or the empty string. */
export class Column {
  /** Without the category's. */
  readonly name: string;
  /** The full name, such as `_atom_site.Cartn_x`. */
  readonly tag: string;
  readonly rowCount: number;
  readonly #source: Source;
  readonly #at: number[];

  /** @internal */
  constructor(source: Source, at: number[], category: Category, name: string) {
    this.name = name;
    this.tag = name ? `${category.name}.${name}` : category.name;
    this.rowCount = category.rowCount;
    this.#source = source;
    this.#at = at;
  }

  /**
   * The values in the type that the mmCIF dictionary gives the item: the same from text and from binary.
   * Strings come as codes, which is several times as fast as a string for each row.
   */
  toTyped(): Int32Array | Float64Array | Codes {
    return this.#decode("item");
  }

  /** The same, with a string for each row. */
  toArray(): Int32Array | Float64Array | string[] {
    const values = this.toTyped();
    return "codes" in values ? strings(values) : values;
  }

  /** Throws if a cell is no number. `1.2(3)` is 1.2. */
  toFloat64Array(): Float64Array {
    return this.#decode("float64");
  }

  /** The same, rounded to single precision. */
  toFloat32Array(): Float32Array {
    return this.#decode("float32");
  }

  /** Throws if a cell is no whole number of 32 bits. */
  toInt32Array(): Int32Array {
    return this.#decode("int32");
  }

  /** Numbers are spelled as in text. */
  toStrings(): string[] {
    return strings(this.toCodes());
  }

  /** The same as codes. */
  toCodes(): Codes {
    return this.#decode("strings");
  }

  /** For each cell: 0 if it has a value, 1 for `.`, 2 for `?`. Without a mask, all have a value. */
  mask(): Uint8Array | undefined {
    return full.call((wasm) => this.#source.parsed(wasm).mask(Uint32Array.from(this.#at)));
  }

  #decode<T>(wanted: string): T {
    const cells = full.call((wasm) => this.#source.parsed(wasm).cells(Uint32Array.from(this.#at), wanted));
    return Array.isArray(cells) ? ({ table: cells[0], codes: cells[1] } as T) : cells;
  }
}

function strings({ table, codes }: Codes): string[] {
  const rows = new Array<string>(codes.length);
  if (table.length === 1) return rows.fill(table[0]);
  for (let row = 0; row < codes.length; row++) rows[row] = table[codes[row]];
  return rows;
}
