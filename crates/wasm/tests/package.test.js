// The packed tarball, installed outside the checkout, in Node.

import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

import { deltapack, fixture, project, ROOT } from "./common.js";

const { folder, inFolder } = project();
writeFileSync(join(folder, "use.js"), 'export * from "deltapack"; export * as player from "deltapack/x_ite";');
const { check, convert, DeltapackError, diff, inspect, player, readCif, releaseMemory } = await import(pathToFileURL(join(folder, "use.js")));

const samples = ["binarycif", "flvc", "x3d"].flatMap((family) =>
  readdirSync(fixture(`${family}/samples`)).map((name) => fixture(`${family}/samples/${name}`)),
);
const helix = readFileSync(fixture("binarycif/helix.cif"));
const TEXT = "data_A _chem_comp.id 742 loop_ _atom_site.id _atom_site.Cartn_x _atom_site.label_alt_id 1 1.50 . 2 ? Å";

test("every sample converts to every target as by the binary", async () => {
  let compared = 0;
  for (const path of samples) {
    const file = new File([readFileSync(path)], basename(path));
    for (const to of (await inspect(file)).targets.flatMap((format) => [format, `${format}.gz`])) {
      const theirs = await (async () => deltapack("convert", path, "-", "--to", to))().catch(() => "refused");
      const ours = await convert(file, { to }).then(({ bytes }) => Buffer.from(bytes), () => "refused");
      assert.deepEqual(ours, theirs, `${path} to ${to}`);
      compared += Number(ours !== "refused");
    }
  }
  assert.ok(compared > 200);
});

test("any kind of input gives the same", async () => {
  const { summary } = await check(helix);
  const padded = new Uint8Array([0, ...helix, 0]);
  const view = new DataView(padded.buffer, 1, helix.length);
  for (const input of [view, padded.buffer.slice(1, -1), new Blob([helix]), new Response(helix), `${helix}`, gzipSync(helix)]) {
    assert.equal((await check(input)).summary, summary);
  }
  await assert.rejects(check(7), TypeError);
  await assert.rejects(check(new Response("", { status: 404 })), /404/);
});

test("decimals are text, an object or a Map", async () => {
  const items = { "atom_site.Cartn_x": 0 };
  for (const decimals of ["atom_site.Cartn_x=0", items, new Map(Object.entries(items))]) {
    const { bytes, notes } = await convert(TEXT, { to: "bcif", decimals });
    assert.deepEqual((await readCif(bytes)).column("_atom_site.Cartn_x").toStrings(), ["2", ""]);
    assert.match(notes.join(), /the largest change is 0.5 in _atom_site.Cartn_x$/);
  }
  await assert.rejects(convert(TEXT, { to: "bcif", decimals: { a: -1 } }), /decimals cannot be `a=-1`/);
});

test("bad input throws its place and cause, and the module goes on", async () => {
  await assert.rejects(convert("data_A\n_a.b 'open\n", { to: "bcif", name: "bad.cif" }), (error) => {
    assert.ok(error instanceof DeltapackError && error instanceof Error);
    assert.equal(error.message, "bad.cif: _a.b at line 2, column 6: the quote is not closed on its line");
    assert.deepEqual([error.kind, error.line, error.column, error.cause], ["invalid", 2, 6, "the quote is not closed on its line"]);
    return true;
  });
  const { bytes } = await convert(helix, { to: "bcif" });
  assert.deepEqual((await diff(helix, bytes)).differences, []);
});

test("no changed byte stops the module, though sizes have only 32 bits here", async () => {
  for (const path of samples) {
    const whole = readFileSync(path);
    for (let at = 0; at < Math.min(whole.length, 400); at++) {
      const damaged = whole.with(at, at % 2 ? 0xff : 0x7f);
      const failure = await check(damaged, { name: path, maxMemory: "16M", maxVoxels: 1e5 }).catch((error) => error);
      assert.doesNotMatch(failure.message ?? "", /module stopped/, `${path}, byte ${at}`);
    }
  }
});

test("the module starts again after running out of memory, and open files live on", async () => {
  const column = (await readCif(TEXT)).column("_atom_site.id");
  // No allocation of 2 GiB fits a 32-bit heap. Its pages are never touched.
  await assert.rejects(check(new Uint8Array(2 ** 31)), { kind: "out-of-memory" });
  assert.deepEqual(column.toArray(), Int32Array.of(1, 2));
});

test("a wrong argument is a TypeError, and a panic has a kind of its own", async () => {
  const column = (await readCif(TEXT)).column("_atom_site.id");
  for (const call of [check, inspect, readCif, convert]) await assert.rejects(call(TEXT, { name: 5 }), TypeError);
  await assert.rejects(diff(TEXT, TEXT, { names: ["a", {}] }), TypeError);
  const { full } = await import(pathToFileURL(join(folder, "node_modules/deltapack/full.js")));
  const beyondTheBlocks = (wasm) => new wasm.Cif("a", helix, []).find(Uint32Array.of(9), "a");
  assert.throws(() => full.call(beyondTheBlocks), { kind: "internal", message: /index out of bounds/ });
  assert.throws(() => full.call(beyondTheBlocks), { kind: "internal" });
  assert.deepEqual(column.toArray(), Int32Array.of(1, 2));
});

test("a buffer may be refilled between calls, even while the module loads", () => {
  const program = `import { check, convert, diff, inspect, readCif } from "deltapack";
    const buffer = Buffer.alloc(40);
    const rows = (count) => \`data_A loop_ _a.b \${"7 ".repeat(count)}\`.padEnd(40);
    const calls = [
      () => readCif(buffer).then((file) => file.column("_a.b").toArray().length),
      () => check(buffer).then(({ summary }) => Number(/(\\d) cell/.exec(summary)[1])),
      () => inspect(buffer).then(({ lines }) => Number(/(\\d) row/.exec(lines.join())[1])),
      () => convert(buffer, { to: "cif" }).then(({ bytes }) => bytes.filter((byte) => byte === 55).length),
      (count) => diff(buffer, new Blob([rows(count)])).then(({ differences }) => count + differences.length),
    ];
    const round = () => Promise.all(calls.flatMap((call) => [1, 2, 3].map((count) => buffer.write(rows(count)) && call(count))));
    console.log((await round()).join(""), (await round()).join(""));`;
  writeFileSync(join(folder, "refill.js"), program);
  assert.equal(inFolder("node", "refill.js"), `${"123".repeat(5)} ${"123".repeat(5)}`);
});

test("a list is not split at its commas", async () => {
  const names = async (block) => (await readCif("data_a _t.x 1 data_b _t.x 2 data_a,b _t.x 3", { block })).blocks.map(({ name }) => name);
  assert.deepEqual([await names(["a,b"]), await names("a,b")], [["a,b"], ["a", "b"]]);
});

test("options and advice have the names of JavaScript", async () => {
  const flag = readFileSync(fixture("flvc/samples/flag.vox"));
  assert.match((await convert(flag, { to: "qef" })).warnings.join(), /the option swapUp turns it upright/);
  assert.doesNotMatch((await convert(flag, { to: "qef", swapUp: true })).warnings.join(), /upright/);
  await assert.rejects(check(helix, { maxMemory: "1k" }), /the option maxMemory raises the limit/);
  await assert.rejects(check(helix, { maxMemroy: 1 }), /no option "maxMemroy"/);
  await assert.rejects(convert(helix, {}), { kind: "usage" });
});

test("the output counts against the memory limit", async () => {
  const model = readFileSync(fixture("flvc/samples/lighthouse.flvc"));
  const { length } = (await convert(model, { to: "csv" })).bytes;
  await assert.rejects(convert(model, { to: "csv", maxMemory: length - 1 }), { kind: "memory-limit" });
});

test("columns are the same from text and from binary", async () => {
  for (const input of [TEXT, (await convert(TEXT, { to: "bcif.gz" })).bytes]) {
    const file = await readCif(input);
    const [x, alternative] = [file.column("_ATOM_SITE.cartn_x"), file.block("a").category("atom_site").column("label_alt_id")];
    assert.deepEqual(x.toFloat64Array(), Float64Array.of(1.5, NaN));
    assert.deepEqual([x.toArray(), x.toStrings(), x.mask()], [x.toFloat64Array(), ["1.50", ""], Uint8Array.of(0, 2)]);
    assert.deepEqual(alternative.toCodes(), { table: ["", "Å"], codes: Uint8Array.of(0, 1) });
    assert.deepEqual(file.column("_chem_comp.id").toArray(), ["742"]);
    assert.throws(() => x.toInt32Array(), /row 1 holds `1.5`/);
    assert.equal(file.has("_cell.length_a"), false);
    assert.throws(() => file.column("_cell.length_a"), /there is no column/);
  }
});

test("a column may have more strings than a byte can count", async () => {
  const words = Array.from({ length: 300 }, (_, row) => `w${row}`);
  assert.deepEqual((await readCif(`data_A loop_ _a.b ${words.join(" ")}`)).column("_a.b").toArray(), words);
});

test("XML in an old character set is read as by the binary", async () => {
  const scene = (label, text) => Buffer.from(`<?xml version="1.0" encoding="${label}"?>\n<X3D a="${text}"/>`, "latin1");
  for (const label of ["Shift_JIS", "EUC-KR", "GBK", "Big5", "windows-1251", "windows-1252", "ISO-8859-1", "ISO-8859-9"]) {
    const bytes = scene(label, /-125|-8859/.test(label) ? "\x80\x93\xfd" : "\xb0\xa1");
    writeFileSync(join(folder, "old.x3d"), bytes);
    const { bytes: ours } = await convert(bytes, { to: "x3d" });
    assert.equal(`${Buffer.from(ours)}`, `${deltapack("convert", join(folder, "old.x3d"), "-", "--to", "x3d")}`, label);
  }
  await assert.rejects(check(scene("Shift_JIS", "\x81 ")), { line: 2, column: 9 });
});

test("a file still answers after many others were read and its bytes were changed", async () => {
  const bytes = Buffer.from(TEXT);
  const first = await readCif(bytes);
  bytes.fill(0);
  for (let count = 0; count < 300; count++) await readCif("data_B _a.b 1");
  assert.deepEqual(first.column("_atom_site.id").toInt32Array(), Int32Array.of(1, 2));
});

test("readCif makes no copy but the one in the module", async (context) => {
  await check(helix);
  const bytes = new Uint8Array(helix);
  const slice = context.mock.method(Object.getPrototypeOf(Uint8Array.prototype), "slice");
  const file = await readCif(bytes);
  const copies = slice.mock.calls.filter(({ result }) => result.length === bytes.length);
  assert.deepEqual([copies.length, file.has("_atom_site.id")], [0, true]);
});

test("a freed file gives no more, and releasing the memory spares the others", async () => {
  const { full } = await import(pathToFileURL(join(folder, "node_modules/deltapack/full.js")));
  const heap = () => full.call((wasm) => wasm.own_memory().buffer.byteLength);
  const [large, kept] = [await readCif(`data_A loop_ _a.b ${"1.5 ".repeat(1e7)}`), await readCif(TEXT)];
  const column = large.column("_a.b");
  const values = column.toFloat32Array();
  large.free();
  large.free();
  assert.throws(() => column.toArray(), { kind: "usage", message: "input has been freed" });
  assert.ok(heap() > 40e6);
  releaseMemory();
  assert.ok(heap() < 4e6);
  assert.deepEqual([values.at(-1), kept.column("_atom_site.id").toArray()], [1.5, Int32Array.of(1, 2)]);
});

test("init takes the module in any form, and can be tried again", () => {
  const sources = ["url", "url.href", "fileURLToPath(url)", "bytes", "new Response(bytes)", "new WebAssembly.Module(bytes)"];
  for (const source of sources) {
    const program = `import { readFileSync } from "node:fs";
      import { fileURLToPath } from "node:url";
      import { check, init } from "deltapack";
      const url = new URL(import.meta.resolve("deltapack/deltapack.wasm"));
      const bytes = readFileSync(url);
      const failure = await init("missing.wasm").catch((error) => error);
      const later = await check("data_A _a.b 1").catch((error) => error);
      init(${source});
      console.log(failure.kind, later.message, (await check("data_A _a.b 1")).summary);`;
    writeFileSync(join(folder, "init.js"), program);
    assert.match(inFolder("node", "init.js"), /^io .*missing\.wasm.*call init with .*"deltapack\/deltapack\.wasm".* 1 cell$/, source);
  }
});

test("the types serve a strict program, and refuse a wrong one", () => {
  assert.equal(typeof player.register, "function");
  const program = `import { convert, readCif } from "deltapack";
    import { register } from "deltapack/x_ite";
    const { bytes } = await convert("", { to: "bcif" });
    export const x: Float64Array = (await readCif(bytes)).column("_a.b").toFloat64Array();
    export const saved = new Blob([bytes]);
    register({});
    // @ts-expect-error
    await convert(bytes, { to: "x3db", dialect: "other" });`;
  writeFileSync(join(folder, "typed.ts"), program);
  // Our own version, and the oldest that the manual names.
  for (const owner of ["crates/wasm", "crates/wasm/tests/users"]) {
    const tsc = join(ROOT, owner, "node_modules/typescript/bin/tsc");
    assert.equal(inFolder("node", tsc, "--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "typed.ts"), "");
  }
});
