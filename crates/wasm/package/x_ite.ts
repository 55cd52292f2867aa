import * as glue from "./generated/x3d.js";
import { type Given, given } from "./given.js";
import { Module } from "./module.js";
import type { ModuleSource } from "./module_source.js";
import type { Limits } from "./options.js";

export { DeltapackError } from "./errors.js";
export type { ModuleSource } from "./module_source.js";

const x3d = new Module(glue, "deltapack/x_ite.wasm", () => new URL("./generated/x3d_bg.wasm", import.meta.url));

/** Loads the WebAssembly now. Where a bundler hides it, give `deltapack/x_ite.wasm` before you call `register`. */
export function init(source?: ModuleSource): Promise<void> {
  return x3d.load(source);
}

type Resolve = (scene: unknown) => void;
type Reject = (error: unknown) => void;

/** The parts of X_ITE that a parser meets. Its own types leave them out. */
interface Parser {
  getScene(): { worldURL: string };
  getExecutionContext(): unknown;
  pushExecutionContext(context: unknown): void;
}
type ParserClass = new (scene: unknown) => Parser;
interface Library {
  X3DParser: ParserClass;
  XMLParser: new (scene: unknown) => Parser & {
    setInput(xml: Document): void;
    parseIntoScene(resolve: Resolve, reject: Reject): void;
  };
  GoldenGate: {
    getParsers(): ParserClass[];
    addParsers(...parsers: ParserClass[]): void;
    removeParsers(...parsers: ParserClass[]): void;
  };
}

const registered = new WeakMap<object, ParserClass>();

/**
 * Has X_ITE load binary X3D wherever it loads XML: as a scene, an Inline or an external prototype.
 *
 * @param X3D X_ITE's global, or its module's default export.
 */
export function register(X3D: object, limits: Limits = {}): void {
  const library = X3D as Library;
  const { GoldenGate } = library;
  if (!GoldenGate?.addParsers) throw new TypeError("register takes the X3D object of a recent X_ITE");
  const [all, ours] = [GoldenGate.getParsers(), parserFor(library, given({ ...limits, from: "x3db" }))];
  // Ours goes first, or each of the others would decode the bytes as text to look at them.
  GoldenGate.removeParsers(...all);
  GoldenGate.addParsers(ours, ...all.filter((parser) => parser !== registered.get(X3D)));
  if (!registered.has(X3D)) retry();
  registered.set(X3D, ours);
}

/** A canvas starts to load as soon as it is parsed, which is often before a module script runs. */
function retry(): void {
  const isBinary = (url: string) => /\.x3db/i.test(url);
  // This finds an Inline too.
  const hasFailed = performance.getEntriesByType("resource").some(({ name }) => isBinary(name));
  for (const canvas of document.querySelectorAll("x3d-canvas")) {
    const source = canvas.getAttributeNode("src") ?? canvas.getAttributeNode("url");
    if (source && (hasFailed || isBinary(source.value))) canvas.setAttribute(source.name, source.value);
  }
}

function parserFor({ X3DParser, XMLParser }: Library, options: Given[]): ParserClass {
  return class BinaryParser extends X3DParser {
    #bytes = new Uint8Array();

    getEncoding(): string {
      return "ARRAY_BUFFER";
    }

    setInput(buffer: ArrayBuffer): void {
      this.#bytes = new Uint8Array(buffer);
    }

    isValid(): boolean {
      return isFastInfoset(this.#bytes);
    }

    parseIntoScene(resolve: Resolve, reject: Reject): void {
      this.#parse(resolve, reject).catch(reject);
    }

    async #parse(resolve: Resolve, reject: Reject): Promise<void> {
      await x3d.load();
      const url = this.getScene().worldURL;
      const name = url.startsWith("data:") ? "a data URL" : url;
      const { facts, bytes } = x3d.ask((wasm) => wasm.to_xml(name, this.#bytes, options));
      for (const warning of facts.warnings) console.warn(warning);
      const xml = new DOMParser().parseFromString(new TextDecoder().decode(bytes), "application/xml");
      const fault = xml.querySelector("parsererror");
      if (fault) throw new Error(`${name}: ${fault.textContent}`);
      const parser = new XMLParser(this.getScene());
      parser.setInput(xml);
      parser.pushExecutionContext(this.getExecutionContext());
      parser.parseIntoScene(resolve, reject);
    }
  };
}

/** X_ITE wants to know at once, before the module can have loaded (X.891, 12.3 and 12.6). */
function isFastInfoset(bytes: Uint8Array): boolean {
  const head = String.fromCharCode(...bytes.subarray(0, 100));
  return head.replace(/^<\?xml [^>]*\?>/, "").startsWith("\xe0\0\0\x01");
}
