// The contents follow the reader, and the chapter menu closes as a menu should.

export function wireContents() {
    const mark = () => {
    const links = [...document.querySelectorAll(".contents .beside a")];
    const headings = links.map((link) => document.getElementById(link.getAttribute("href")?.slice(1) ?? ""));
const current = headings.findLastIndex((heading) => heading && heading.getBoundingClientRect().top < innerHeight / 3);
    links.forEach((link, index) => link.setAttribute("aria-current", String(index === current)));
  };
  addEventListener("scroll", mark, { passive: true });
  mark();

  const menu = document.querySelector(".menu");
  // On iOS, a tap on plain text makes no click.
  for (const type of ["click", "pointerdown"]) {
    document.addEventListener(type, ({ target }) => {
      if (target instanceof Node && !menu?.contains(target)) menu?.removeAttribute("open");
    });
  }
  document.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") menu?.removeAttribute("open");
  });
}

/** @type {ResizeObserver | undefined} */
let watcher;

/** An equation or a lesson's table too wide for the screen scrolls, and so must take the keyboard's focus. Call it again when the text changes. */
export async function wireWideEquations() {
  await document.fonts.ready;
  watcher?.disconnect();
  watcher = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.scrollWidth > target.clientWidth) target.setAttribute("tabindex", "0");
      else target.removeAttribute("tabindex");
    }
  });
  for (const equation of document.querySelectorAll(".scrolls, .lesson > article > table")) watcher.observe(equation);
}
