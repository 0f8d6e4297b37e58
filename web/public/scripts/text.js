// Reads a text file in whichever encoding an editor saved it.

/** Windows-1252's bytes 0x80 to 0x9f. Some releases of Node decode them as Latin-1. */
const WINDOWS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** @param {Uint8Array | ArrayBuffer} data */
export function decode(data) {
  const bytes = new Uint8Array(data);
  const head = bytes.subarray(0, 200);
  // With no byte-order mark, UTF-16 shows by the zeros in its plain letters.
  const [even, odd] = [0, 1].map((side) => head.filter((byte, index) => byte === 0 && index % 2 === side).length);
  if ((head[0] === 0xff && head[1] === 0xfe) || odd > head.length / 8) return new TextDecoder("utf-16le").decode(bytes);
  if ((head[0] === 0xfe && head[1] === 0xff) || even > head.length / 8) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes).replace(/[\x80-\x9f]/g, (sign) => WINDOWS[sign.charCodeAt(0) - 0x80]);
  }
}

/**
 * Whether pasted text is rows of numbers under their names, and so neither a model nor prose.
 * @param {string} text
 */
export function looksLikeCells(text) {
  const lines = text.slice(0, 20_000).split(/[\r\n]+/).filter((line) => line.trim());
  const rows = lines.filter((line) => /^\s*"?\d[\d.\-/"]*\s*[\t,;][^=]*$/.test(line));
  return rows.length >= 3 && rows.length > lines.length / 2 && !/^(```|:::)/m.test(text);
}
