// Saves about 45 kB of a lesson's 900: `node web/build/snip.js <wasm file>`. The wasm must still have its names.
// Each panic becomes a bare trap, and the places that it would have named are blanked. So is the table of HTML's named
// entities: scripts/lessons/compiler.js sends a lesson that has one to the press.

import { readFile, writeFile } from "node:fs/promises";
import binaryen from "binaryen";

/** Functions of the standard library that never return. */
const PANICS = /^(core|alloc)\b.*::(panicking::(panic|assert)\w*|(unwrap|expect)_failed|slice_index_fail|slice_error_fail|len_mismatch_fail|panic_already_\w+|capacity_overflow|raw_vec::handle_error)(::<.*|::h\w+)?$/;
/** A place is four words: the address and length of a file's name, a line and a column. */
const PLACE_BYTES = 16;
const ENTITIES = 2125;
const SOURCE_FILE = /^[\w/.@+-]+\.rs\0$/;

/**
 * @param {Buffer} data
 * @param {number} address Where it lies in memory.
 */
function blankPlaces(data, address) {
  const names = [];
  for (let at = (4 - (address % 4)) % 4; at + PLACE_BYTES <= data.length; at += 4) {
    const start = data.readUInt32LE(at) - address;
    const end = start + data.readUInt32LE(at + 4);
    const isPlausible = [8, 12].every((word) => data.readUInt32LE(at + word) > 0 && data.readUInt32LE(at + word) < 50_000);
    if (!isPlausible || start < 0 || end - start > 300 || !SOURCE_FILE.test(data.toString("latin1", start, end + 1))) continue;
    names.push([start, end]);
    // It stays a valid place, in a file with an empty name.
    data.fill(0, at, at + PLACE_BYTES).writeUInt32LE(address, at);
  }
  for (const [start, end] of names) data.fill(0, start, end);
}

/**
 * Every number that the code or the data could use as an address, and many that it does not.
 * @param {Buffer} wasm
 * @param {Buffer} data
 */
function possibleAddresses(wasm, data) {
  const found = new Set();
  for (let at = 0; at + 4 <= data.length; at++) found.add(data.readUInt32LE(at));
  for (let at = 0; at < wasm.length; at++) {
    let value = 0;
    for (let byte = 0; byte < 4; byte++) {
      value += (wasm[at + byte] & 0x7f) << (7 * byte);
      if (!(wasm[at + byte] & 0x80)) break;
    }
    found.add(value);
  }
  return found;
}

/**
 * pulldown-cmark's table is sorted, and each entry is four words: the address and length of a name, and of its text.
 * @param {Buffer} wasm
 * @param {Buffer} data
 * @param {number} address Where it lies in memory.
 */
function blankEntities(wasm, data, address) {
  /** @type {(at: number) => [number, number]} */
  const span = (at) => [data.readUInt32LE(at) - address, data.readUInt32LE(at) - address + data.readUInt32LE(at + 4)];
  /** @param {string} name */
  const entry = (name) => {
    for (let at = 0; at + 16 <= data.length; at++) {
      if (data.readUInt32LE(at + 4) === name.length && span(at)[0] >= 0 && data.toString("latin1", ...span(at)) === name) return at;
    }
    throw new Error(`The table of entities has no ${name}.`);
  };
  const from = entry("AElig");
  const to = entry("zwnj") + 16;
  if (to - from !== 16 * ENTITIES) throw new Error("The table of entities is not as it was.");
  const spans = Array.from({ length: 2 * ENTITIES }, (_, index) => span(from + 8 * index));
  // Each stays a valid slice, of no bytes.
  for (let at = from; at < to; at += 8) data.fill(0, at, at + 8).writeUInt32LE(address, at);
  const used = possibleAddresses(wasm, data);
  // The linker keeps one copy of equal strings, so another part of the program may share one.
  const isShared = (/** @type {[number, number]} */ [start, end]) => [...data.subarray(start, end).keys()].some((offset) => used.has(address + start + offset));
  for (const own of spans.filter((own) => !isShared(own))) data.fill(0, ...own);
}

const path = process.argv[2];
const module = binaryen.readBinary(await readFile(path));
let snipped = 0;
for (let index = 0; index < module.getNumFunctions(); index++) {
  const own = module.getFunctionByIndex(index);
  const { name, body } = binaryen.getFunctionInfo(own);
  if (!body || !PANICS.test(name)) continue;
  binaryen.Function.setBody(own, module.unreachable());
  snipped++;
}
if (snipped === 0) throw new Error(`${path} has no panic by a name that is known.`);
const wasm = Buffer.from(module.emitBinary());
const { data, offset } = module.getDataSegmentInfo(module.getDataSegment(".rodata"));
const start = wasm.indexOf(Buffer.from(data));
blankPlaces(wasm.subarray(start, start + data.byteLength), offset);
blankEntities(wasm, wasm.subarray(start, start + data.byteLength), offset);
await writeFile(path, wasm);
