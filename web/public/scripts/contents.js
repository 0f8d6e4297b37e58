// The contents follow the reader, and the chapter menu closes as a menu should.

export function wireContents() {
  const links = [...document.querySelectorAll(".contents .beside a")];
  const headings = links.map((link) => document.getElementById(link.getAttribute("href")?.slice(1) ?? ""));
  const mark = () => {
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

/** An equation too wide for the screen scrolls, and so must take the keyboard's focus. */
export function wireWideEquations() {
  const watcher = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.scrollWidth > target.clientWidth) target.setAttribute("tabindex", "0");
      else target.removeAttribute("tabindex");
    }
  });
  const watch = () => document.querySelectorAll(".scrolls").forEach((equation) => watcher.observe(equation));
  document.fonts.ready.then(watch);
}
