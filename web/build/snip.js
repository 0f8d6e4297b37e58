// Makes each panic in a wasm a bare trap, and blanks the places in the source that its message would have named. That
// saves about 25 kB of a lesson's 900: `node web/build/snip.js <wasm file>`. The wasm must still have its names.

import { readFile, writeFile } from "node:fs/promises";
import binaryen from "binaryen";

/** Functions of the standard library that never return. */
const PANICS = /^(core|alloc)\b.*::(panicking::(panic|assert)\w*|(unwrap|expect)_failed|slice_index_fail|slice_error_fail|len_mismatch_fail|panic_already_\w+|capacity_overflow|raw_vec::handle_error)(::<.*|::h\w+)?$/;
/** A place is four words: the address and length of a file's name, a line and a column. */
const PLACE_BYTES = 16;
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
await writeFile(path, wasm);
