// Fails if an export, a member, a parameter, an option or a value of the JavaScript package's
// declarations is gone, or became required.
//
// Usage: javascript_api.mjs RELEASED CURRENT SCRATCH, where the first two are copies of crates/wasm.
//
// Assignability alone would not do: an object type that has lost an optional key is assignable both ways.

import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";

import ts from "typescript";

/**
 * Writes the declarations of a package. No public one comes from the generated glue, so that may be missing.
 *
 * @param {string} folder
 * @param {string} outDir
 */
function declare(folder, outDir) {
  const { config } = ts.readConfigFile(join(folder, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  /** @type {Record<string, string | { types?: string }>} */
  const exports = JSON.parse(readFileSync(join(folder, "package/manifest.json"), "utf8")).exports;
  /** @type {Map<string, string>} Each entry point's declarations. */
  const entries = new Map();
  const sources = [];
  for (const [name, target] of Object.entries(exports)) {
    if (typeof target === "string" || !target.types) continue;
    entries.set(`deltapack${name.slice(1)}`, join(outDir, "package", target.types));
    sources.push(join(folder, "package", target.types.replace(/\.d\.ts$/, ".ts")));
  }
  ts.createProgram(sources, { ...options, outDir, emitDeclarationOnly: true }).emit();
  return { names: Object.keys(exports), entries, options };
}

const [releasedFolder, currentFolder, scratch] = process.argv.slice(2).map((path) => resolve(path));
const released = declare(releasedFolder, join(scratch, "released"));
const current = declare(currentFolder, join(scratch, "current"));
const program = ts.createProgram([...released.entries.values(), ...current.entries.values()], current.options);
const checker = program.getTypeChecker();

/** @param {ts.Symbol | undefined} symbol */
function isBuiltIn(symbol) {
  return symbol?.declarations?.some((it) => program.isSourceFileDefaultLibrary(it.getSourceFile())) ?? false;
}

/** @param {ts.Type} type */
function objectFlags(type) {
  return type.flags & ts.TypeFlags.Object ? /** @type {ts.ObjectType} */ (type).objectFlags : 0;
}

/** Whether it is an object or a function that the package describes. @param {ts.Type} type */
function isOwn(type) {
  if (type.isIntersection() || objectFlags(type) & ts.ObjectFlags.Mapped) return true;
  return objectFlags(type) !== 0 && type.symbol !== undefined && !isBuiltIn(type.symbol);
}

/** A built-in such as `Promise<T>` or a tuple. @param {ts.Type} type */
function asGeneric(type) {
  return objectFlags(type) & ts.ObjectFlags.Reference ? /** @type {ts.TypeReference} */ (type) : undefined;
}

/** @param {ts.Type} type */
function alternatives(type) {
  return type.isUnion() ? type.types : [type];
}

/** @param {ts.Symbol} member */
function isOptional(member) {
  return (member.flags & ts.SymbolFlags.Optional) !== 0;
}

/** @param {ts.Signature} signature */
function requiredCount(signature) {
  const declarations = signature.parameters.map((it) => /** @type {ts.ParameterDeclaration} */ (it.valueDeclaration));
  return declarations.filter((it) => !it.dotDotDotToken && !checker.isOptionalParameter(it)).length;
}

/** The breaks against the candidate that has the fewest. @param {string[][]} candidates */
function fewest(candidates) {
  return candidates.sort((a, b) => a.length - b.length).at(0);
}

/**
 * Where a type stands.
 *
 * @typedef {object} Place
 * @property {string} path
 * @property {"caller" | "package"} [giver] Who makes its values. That is unknown for an exported type.
 * @property {ts.Type[]} outer The released types around it, at which a recursive one ends.
 */

/** @param {ts.Type} old @param {ts.Type} now @param {Place} place @returns {string[]} */
function typeBreaks(old, now, place) {
  if (old === now) return [];
  if (now.flags & ts.TypeFlags.Any) return [`${place.path} has lost its type`];
  return alternatives(old).flatMap((part) => {
    const gone = [`${place.path} can no longer be ${checker.typeToString(part)}`];
    if (place.outer.includes(part)) return [];
    if (isOwn(part)) {
      const inner = { ...place, outer: [...place.outer, part] };
      const candidates = alternatives(now).filter(isOwn);
      return fewest(candidates.map((it) => objectBreaks(part, it, inner))) ?? gone;
    }
    const generic = asGeneric(part);
    const candidates = alternatives(now).flatMap((it) => asGeneric(it) ?? []);
    const alike = candidates.filter((it) => it.target === generic?.target);
    if (generic && alike.length > 0) return fewest(alike.map((it) => argumentBreaks(generic, it, place))) ?? gone;
    const isHarmless = place.giver === "package" && part.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Void);
    return isHarmless || checker.isTypeAssignableTo(part, now) ? [] : gone;
  });
}

/** @param {ts.TypeReference} old @param {ts.TypeReference} now @param {Place} place */
function argumentBreaks(old, now, place) {
  const [before, after] = [old, now].map((it) => checker.getTypeArguments(it));
  const count = old.target.typeParameters?.length;
  return before.slice(0, count).flatMap((it, index) => typeBreaks(it, after[index], place));
}

/** @param {ts.Type} old @param {ts.Type} now @param {Place} place */
function objectBreaks(old, now, place) {
  const breaks = [];
  const members = checker.getPropertiesOfType(old).filter(({ name }) => !/^(#|__@|prototype$)/.test(name));
  for (const member of members) {
    const path = `${place.path}.${member.name}`;
    const kept = checker.getPropertyOfType(now, member.name);
    if (!kept) {
      breaks.push(`${path} is gone`);
      continue;
    }
    if (place.giver === "package" && !isOptional(member) && isOptional(kept)) breaks.push(`${path} is now optional`);
    breaks.push(...typeBreaks(checker.getTypeOfSymbol(member), checker.getTypeOfSymbol(kept), { ...place, path }));
  }
  for (const member of place.giver === "caller" ? checker.getPropertiesOfType(now) : []) {
    const before = checker.getPropertyOfType(old, member.name);
    const wasRequired = before !== undefined && !isOptional(before);
    if (!isOptional(member) && !wasRequired) breaks.push(`${place.path}.${member.name} is now required`);
  }
  if (old.getStringIndexType() && !now.getStringIndexType()) breaks.push(`${place.path} no longer has other keys`);
  for (const kind of [ts.SignatureKind.Call, ts.SignatureKind.Construct]) {
    for (const signature of checker.getSignaturesOfType(old, kind)) {
      const candidates = checker.getSignaturesOfType(now, kind).map((it) => callBreaks(signature, it, place));
      breaks.push(...(fewest(candidates) ?? [`${place.path} can no longer be called`]));
    }
  }
  return breaks;
}

/** @param {ts.Signature} old @param {ts.Signature} now @param {Place} place */
function callBreaks(old, now, { path, outer }) {
  const breaks = old.parameters.flatMap((parameter, index) => {
    const [kept, own] = [now.parameters.at(index), `${path}(argument ${index + 1})`];
    if (!kept) return [`${own} is gone`];
    const [before, after] = [parameter, kept].map((it) => checker.getTypeOfSymbol(it));
    return typeBreaks(before, after, { path: own, giver: "caller", outer });
  });
  if (requiredCount(now) > requiredCount(old)) breaks.push(`${path} now requires ${requiredCount(now)} arguments`);
  const [before, after] = [old, now].map((it) => it.getReturnType());
  return [...breaks, ...typeBreaks(before, after, { path: `${path}()`, giver: "package", outer })];
}

/** The type of each exported value, and each exported type. @param {string | undefined} file */
function exportsOf(file) {
  const source = file === undefined ? undefined : program.getSourceFile(file);
  const module = source && checker.getSymbolAtLocation(source);
  /** @type {Map<string, ts.Type>} */
  const found = new Map();
  if (!source || !module) return found;
  // The module as a value lacks what `export type` names.
  for (const value of checker.getPropertiesOfType(checker.getTypeOfSymbol(module))) {
    if (checker.getPropertyOfType(checker.getTypeOfSymbol(module), value.name)) {
      found.set(value.name, checker.getTypeOfSymbol(value));
    }
  }
  for (const symbol of checker.getExportsOfModule(module)) {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    if (target.flags & ts.SymbolFlags.Type) found.set(`type ${symbol.name}`, checker.getDeclaredTypeOfSymbol(target));
  }
  return found;
}

const breaks = released.names.filter((name) => !current.names.includes(name)).map((name) => `${name} is gone`);
let count = 0;
for (const [entry, file] of released.entries) {
  const [before, after] = [file, current.entries.get(entry)].map(exportsOf);
  if (before.size === 0) breaks.push(`${entry}: found nothing in the release`);
  count += before.size;
  for (const [name, type] of before) {
    const [kept, path] = [after.get(name), `${entry}: ${name}`];
    breaks.push(...(kept ? typeBreaks(type, kept, { path, outer: [] }) : [`${path} is gone`]));
  }
}
for (const line of new Set(breaks)) console.error(`javascript: ${line}`);
if (breaks.length > 0) process.exit(1);
console.log(`javascript: all ${count} exports of the release hold`);
