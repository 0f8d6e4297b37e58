// Where a lesson's blocks lie, for the editor's sake. It follows `crates/book/src/blocks.rs`, which does the real reading.

/**
 * @typedef {object} Block
 * @property {string} kind "matter", "heading", "model", "table", "code", or a directive's word.
 * @property {string} name
 * @property {number} first Lines count from 1.
 * @property {number} last
 * @property {string} body
 * @property {boolean} isClosed
 */

const FENCE = /^\s*(`{3,}(?=[^`]*$)|~{3,})(.*)/;
const DIRECTIVE = /^\s*(::+)\s*(\S*)\s*([^\s:]*)/;
const HEADING = /^(#{1,6})\s+(.*)/;
const LONGEST_STEM = 50;

/** @param {string} line */
export const isFence = (line) => FENCE.test(line);

/**
 * @param {string} text
 * @returns {Block[]}
 */
export function outline(text) {
  const lines = text.split("\n");
  /** @type {Block[]} */
  const blocks = [];
  /** @type {(kind: string, name: string, start: number, end: number, isClosed?: boolean) => number} */
  const add = (kind, name, start, end, isClosed = true) => {
    blocks.push({ kind, name, first: start + 1, last: end + 1, body: lines.slice(start + 1, isClosed ? end : end + 1).join("\n"), isClosed });
    return end;
  };
  /** @type {(start: number, isEnd: (line: string) => boolean) => number} */
  const next = (start, isEnd) => {
    let index = start + 1;
    while (index < lines.length && !isEnd(lines[index])) index++;
    return index;
  };

  const opening = next(-1, (line) => line.trim() !== "");
  const hasMatter = lines[opening]?.trim() === "---" && /^[\w-]+:/.test(lines[opening + 1] ?? "");
  const closing = hasMatter ? next(opening, (line) => line.trim() === "---") : lines.length;
  for (let index = closing < lines.length ? add("matter", "", opening, closing) + 1 : 0; index < lines.length; index++) {
    const [, marks, info] = FENCE.exec(lines[index]) ?? [];
    const [, colons, word, name] = DIRECTIVE.exec(lines[index]) ?? [];
    const [, , heading] = HEADING.exec(lines[index]) ?? [];
    if (marks) {
      const [language, ...head] = info.trim().split(/[\s,;]+/);
      const end = next(index, (line) => line.trim().startsWith(marks) && /^[`~]+$/.test(line.trim()));
      const word = language.toLowerCase();
      const kind = word === "model" || (word === "table" && head.length > 0) ? word : "code";
      index = add(kind, head.find((part) => part !== "hidden") ?? "model", index, Math.min(end, lines.length - 1), end < lines.length);
    } else if (word && colons.length > 2) {
      const end = next(index, (line) => DIRECTIVE.test(line));
      const isClosed = /^\s*:+\s*$/.test(lines[end] ?? "");
      index = add(word.toLowerCase(), name, index, isClosed ? end : end - 1, isClosed);
    } else if (word) add(word.toLowerCase(), name, index, index);
    else if (heading) add("heading", heading.trim(), index, index);
  }
  return blocks;
}

/** @param {string} text */
export function titleOf(text) {
  const [first] = outline(text.slice(0, 5000));
  const given = first?.kind === "matter" ? /^title:(.*)/im.exec(first.body)?.[1] : /^\s*# (.*)/.exec(text)?.[1];
  return given?.trim().replace(/^(["'])(.*)\1$/, "$2") || "Untitled lesson";
}

/**
 * Fit to name a block or a file, unless it is empty.
 * @param {string} words
 */
export function slug(words) {
  const plain = words.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return plain.replace(/[^a-z\d]+/g, "-").slice(0, LONGEST_STEM).replace(/^-|-$/g, "");
}

/**
 * The name, or the nearest that no block has. A number's subject may be a figure or a model, so they must differ too.
 * @param {string} wanted
 * @param {{ name: string }[]} blocks
 */
export function freeName(wanted, blocks) {
  const taken = new Set(blocks.map(({ name }) => name));
  const stem = wanted.slice(0, LONGEST_STEM);
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem}-${count}`;
  return name;
}

/**
 * A table's block, under a name that the lesson does not have.
 * @param {string} wanted
 * @param {string} text
 * @param {{ name: string }[]} blocks
 */
export function tableBlock(wanted, text, blocks) {
  const name = freeName(slug(wanted) || "records", [...blocks, { name: "hidden" }]);
  const rows = text.replace(/^\uFEFF/, "").split(/\r\n?|\n/).filter((line) => !isFence(line));
  return { name, block: `\`\`\`table ${name}\n${rows.join("\n").trimEnd()}\n\`\`\`` };
}
