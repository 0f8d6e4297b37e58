// Names a wasm's functions so that, sorted by name, each follows those that it is most like. Gzip looks back only
// 32 kB, so this saves about 12 kB of a chapter: `node web/build/order.js <wasm file>`.

import { readFile, writeFile } from "node:fs/promises";

const CODE_SECTION = 10;
const HEADER_BYTES = 8;
/** Two functions are alike by the runs of this many bytes that they share. */
const RUN = 5;
/** A run that more functions have is always within reach. */
const MOST_SHARERS = 200;
/** How many bytes back a run counts for half. */
const HALF_LIFE = 16_000;
/** A score is divided by this power of the function's length, or the longest would all come first. */
const LENGTH_POWER = 0.8;

/**
 * Each function's code, as one character to a byte.
 * @param {Buffer} wasm
 */
function bodiesIn(wasm) {
  let place = HEADER_BYTES;
  const number = () => {
    let value = 0;
    for (let weight = 1; ; weight *= 0x80) {
      value += weight * (wasm[place] & 0x7f);
      if (!(wasm[place++] & 0x80)) return value;
    }
  };
  const block = () => {
    const length = number();
    return wasm.toString("latin1", place, (place += length));
  };
  while (place < wasm.length && wasm[place++] !== CODE_SECTION) block();
  number();
  return Array.from({ length: number() }, block);
}

/**
 * Takes, each time, the function that has most in common with the last few.
 * @param {string[]} bodies
 * @returns {number[]} Each one's place.
 */
function ranks(bodies) {
  /** @type {Map<string, { sharers: number[], lastSeen: number }>} */
  const known = new Map();
  const runsOf = bodies.map((body, index) => {
    const texts = new Set(Array.from({ length: body.length - RUN + 1 }, (_, start) => body.slice(start, start + RUN)));
    return [...texts].map((text) => {
      const run = known.get(text) ?? { sharers: [], lastSeen: -Infinity };
      run.sharers.push(index);
      known.set(text, run);
      return run;
    });
  });
  const weights = bodies.map(({ length }) => length ** -LENGTH_POWER);
  const waiting = new Set(bodies.keys());
  const scores = new Float64Array(bodies.length);
  const places = bodies.map(() => 0);
  let written = 0;
  while (waiting.size > 0) {
    const next = [...waiting].reduce((best, index) => (scores[index] > scores[best] ? index : best));
    places[next] = bodies.length - waiting.size;
    waiting.delete(next);
    written += bodies[next].length;
    const fading = 0.5 ** (bodies[next].length / HALF_LIFE);
    for (const index of waiting) scores[index] *= fading;
    for (const run of runsOf[next].filter(({ sharers }) => sharers.length <= MOST_SHARERS)) {
      const renewal = (1 - 0.5 ** ((written - run.lastSeen) / HALF_LIFE)) / Math.sqrt(run.sharers.length);
      for (const index of run.sharers) scores[index] += renewal * weights[index];
      run.lastSeen = written;
    }
  }
  return places;
}

/** @type {(value: number) => number[]} */
const leb128 = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...leb128(value >> 7)]);
/** @type {(bytes: number[]) => number[]} */
const sized = (bytes) => leb128(bytes.length).concat(bytes);
/** @type {(text: string) => number[]} */
const name = (text) => sized([...Buffer.from(text)]);

const path = process.argv[2];
const wasm = await readFile(path);
const imported = WebAssembly.Module.imports(new WebAssembly.Module(wasm)).filter(({ kind }) => kind === "function").length;
const names = ranks(bodiesIn(wasm)).map((rank, index) => [...leb128(imported + index), ...name(`f${String(rank).padStart(6, "0")}`)]);
// A custom section (0) called "name", with its part for functions (1).
const section = [0].concat(sized(name("name").concat(1, sized(leb128(names.length).concat(names.flat())))));
await writeFile(path, Buffer.concat([wasm, Buffer.from(section)]));
