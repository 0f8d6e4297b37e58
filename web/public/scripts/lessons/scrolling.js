// The text and the preview scroll together, by the blocks that they share.

/** @typedef {import("./outline.js").Block} Block */

/** How far down each pane the two agree. */
const EYE_LINE = 0.3;
/** The bars at the top of the screen cover about this many pixels. */
const MARGIN = 110;
/** @type {Record<string, string | undefined>} */
const ID_STEMS = { figure: "lesson-", exercise: "exercise-", model: "model-" };
/** @type {Record<string, string | undefined>} */
const UNNAMED = { heading: "article > :is(h1, h2, h3, h4, h5, h6)", predict: "article > .predict", working: "article > .working", note: "article > .note" };

/**
 * Follows the straight lines through points that rise in both coordinates. Any that does not is passed over.
 * @param {number[][]} points
 * @param {number} x
 */
function along([first, ...points], x) {
  let [x0, y0] = first;
  for (const [x1, y1] of points) {
    if (x1 <= x0 || y1 < y0) continue;
    if (x <= x1) return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
    [x0, y0] = [x1, y1];
  }
  return y0;
}

/**
 * @param {HTMLElement} root
 * @param {Block[]} blocks
 * @returns {number[][]} Lines, each with its place on the page.
 */
function landmarks(root, blocks) {
  /** @type {Map<Block, Element | null>} */
  const elements = new Map();
  for (const [kind, selector = ""] of Object.entries(UNNAMED)) {
    const found = [...root.querySelectorAll(selector)];
    // Counted from the end, since a first heading may have become the title.
    for (const block of blocks.filter((block) => block.kind === kind).reverse()) elements.set(block, found.pop() ?? null);
  }
  return blocks.flatMap((block) => {
    const stem = ID_STEMS[block.kind];
    const box = (stem ? document.getElementById(stem + block.name) : elements.get(block))?.getBoundingClientRect();
    return box ? [[block.first, box.top + scrollY], [block.last + 1, box.bottom + scrollY]] : [];
  });
}

/**
 * @param {import("./editor.js").LessonEditor} editor
 * @param {HTMLElement} root
 * @param {{ blocks: () => Block[], isSideBySide: () => boolean }} page
 * @returns {() => void} Brings the caret's place in the preview on to the screen.
 */
export function scrollTogether(editor, root, { blocks, isSideBySide }) {
  const { scroller } = editor;
  const marks = () => landmarks(root, blocks());
  /** Pairs of positions at which the two panes agree. */
  const stops = () => {
    const ends = [scroller.scrollHeight - scroller.clientHeight, document.documentElement.scrollHeight - innerHeight];
    const inner = marks().map(([line, y]) => [editor.topOf(line) - EYE_LINE * scroller.clientHeight, y - MARGIN / 2 - EYE_LINE * innerHeight]);
    return [[0, 0], ...inner.filter((stop) => stop.every((y, side) => y > 0 && y < ends[side])), ends];
  };

  // Only the pane in hand leads, or each would chase the other.
  let textLeads = true;
  for (const type of ["pointerdown", "wheel", "keydown", "focusin"]) {
    const note = (/** @type {Event} */ { target }) => (textLeads = target instanceof Element && target.closest(".manuscript, dialog") !== null);
    addEventListener(type, note, { capture: true, passive: true });
  }
  scroller.addEventListener("scroll", () => {
    if (textLeads && isSideBySide()) scrollTo({ top: along(stops(), scroller.scrollTop), behavior: "instant" });
  });
  addEventListener("scroll", () => {
    if (!textLeads && isSideBySide()) scroller.scrollTop = along(stops().map((stop) => stop.reverse()), scrollY);
  });

  return () => {
    const foot = [Infinity, (root.querySelector("article") ?? root).getBoundingClientRect().bottom + scrollY];
    const points = [[0, 0], ...[...marks(), foot].map(([line, y]) => [editor.topOf(line), y])];
    const y = along(points, editor.topOf(editor.caretLine()));
    if (y < scrollY + MARGIN || y > scrollY + innerHeight - MARGIN) scrollTo({ top: y - innerHeight / 2, behavior: "instant" });
  };
}
