// Fits an embed's pictures, main controls and sentence into its frame. The rest is a scroll away.
//
// The height that the host is told is always that of the unfitted figure, with no scroll bar. It does not
// depend on the frame's height, so a host that follows it cannot start a loop.

import { button } from "./dom.js";

/** @typedef {import("./element.js").FigureElement} FigureElement */
/** @typedef {{ columns: number, rows: number, width: number, height: number }} Grid `width` and `height` are one picture's. */

/** A picture of this size needs no shrinking of its text. */
const AMPLE = { width: 290, height: 190 };
/** A flow diagram stacks boxes with text between them, and needs more. */
const AMPLE_DIAGRAM_HEIGHT = 290;
/** Below this, it is better to scroll. */
const LEAST = { width: 170, height: 125 };
/** It keeps the smallest text at 10 px. */
const LEAST_ZOOM = 0.8;
/** Pictures give way to the toolbar and the tables only down to this height. */
const COMFORTABLE = 240;
const GAP = 8;
const MARGIN = 4;

const root = document.documentElement;

/** @param {Element | null} element */
const foot = (element) => (element?.getClientRects().length ? element.getBoundingClientRect().bottom + scrollY : 0);

/** @param {Grid} grid */
const ampleness = ({ width, height }) => Math.min(width / AMPLE.width, height / AMPLE.height);

/**
 * The arrangement that leaves each picture nearest to its proper shape.
 * @param {number} count
 * @param {number} width
 * @param {number} height
 */
function arrange(count, width, height) {
  const grids = Array.from({ length: Math.min(count, 4) }, (_, index) => {
    const columns = index + 1;
    const rows = Math.ceil(count / columns);
    return { columns, rows, width: (width + GAP) / columns - GAP, height: (height + GAP) / rows - GAP };
  });
  const possible = grids.filter((grid) => grid.columns === 1 || grid.width >= LEAST.width);
  return possible.reduce((best, grid) => (ampleness(grid) > ampleness(best) ? grid : best));
}

/**
 * @param {FigureElement} figure
 * @param {(height: number) => void} tellHeight
 */
export function wireFit(figure, tellHeight) {
  const more = button("More", () => scrollBy({ top: 0.8 * innerHeight, behavior: "smooth" }), "quiet more below");
  more.hidden = true;
  document.body.append(more);
  /** The heights that the host has been told, the latest last. */
  let told = [0];
  /** What the layout was chosen for. It is then kept, so that nothing jumps while a slider moves. */
  let circumstances = "";
  /** The pictures' height, if they are fitted. */
  let room = 0;
  let zoom = 1;

  const coreFoot = () => (foot(figure.querySelector(".sentence")) || foot(figure.querySelector(".pictures"))) + MARGIN;

  /**
   * @param {HTMLElement} pictures
   * @param {number} count
   * @param {boolean} isAfresh
   */
  function squeeze(pictures, count, isAfresh) {
    const unfitted = pictures.offsetHeight;
    root.classList.add("fitted");
    const roomFor = (/** @type {number} */ bottom) => Math.floor(pictures.getBoundingClientRect().height + innerHeight - bottom);
    const gridIn = (/** @type {number} */ height) => arrange(count, pictures.clientWidth, height);
    if (isAfresh || room === 0) {
      const wishes = [foot(document.body), foot(figure.querySelector(".toolbar")) + MARGIN].map(roomFor);
      room = Math.min(unfitted, wishes.find((height) => gridIn(height).height >= COMFORTABLE) ?? Infinity);
    }
    room = Math.min(room, roomFor(coreFoot()));
    const grid = gridIn(room);
    root.dataset.columns = String(grid.columns);
    root.style.setProperty("--columns", String(grid.columns));
    root.style.setProperty("--room", `${Math.max(room, grid.rows * (LEAST.height + GAP) - GAP)}px`);
    const diagramZoom = pictures.querySelector(".diagram") ? grid.height / AMPLE_DIAGRAM_HEIGHT : 1;
    return Math.max(LEAST_ZOOM, Math.min(ampleness(grid), diagramZoom, 1));
  }

  /** @param {boolean} isFinished The figure has just finished its first drawing, which may say more than its rough ones. */
  function fit(isFinished = false) {
    if (!figure.handle && figure.dataset.state === "loading") return;
    const scrolled = scrollY;
    root.classList.remove("fitted");
    root.classList.add("measuring");
    // The body's height, because the document's can never be less than the frame's.
    const height = Math.ceil(foot(document.body));
    const coreOverflows = coreFoot() > innerHeight + MARGIN;
    root.classList.remove("measuring");
    if (height !== told.at(-1)) {
      told = [...told.slice(-7), height];
      tellHeight(height);
    }

    const pictures = figure.querySelector(".pictures");
    const count = figure.querySelectorAll(".picture").length;
    const before = circumstances;
    circumstances = [innerWidth, innerHeight, count].join();
    const isAfresh = isFinished || circumstances !== before;
    // A host that follows our messages is about to make room.
    const isFollowed = told.some((earlier) => Math.abs(earlier - innerHeight) <= 1);
    const isShort = coreOverflows || (isAfresh ? height > innerHeight && !isFollowed : room !== 0);
    const zoomBefore = zoom;
    if (isShort && pictures instanceof HTMLElement && count > 0) zoom = squeeze(pictures, count, isAfresh);
    else [room, zoom] = [0, 1];
    if (zoom !== zoomBefore) {
      root.style.setProperty("--fitted-zoom", String(zoom));
      figure.handle?.redraw();
    }
    more.hidden = room === 0 || foot(document.body) <= innerHeight + 1;
    if (scrollY !== scrolled) scrollTo({ top: scrolled, behavior: "instant" });
  }

  // An observer may not resize what it watches.
  new ResizeObserver(() => setTimeout(() => fit())).observe(document.body);
  addEventListener("resize", () => fit());
  // A frame that is off the screen observes no sizes, and one that is on it should not show the figure unfitted first.
  new MutationObserver(() => fit()).observe(figure, { childList: true });
  figure.addEventListener("change", () => fit(true), { once: true });
}
