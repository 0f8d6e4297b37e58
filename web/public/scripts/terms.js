// A glossary term's meaning is a popover. This makes up for browsers that have none, or that never dismiss one.

const hasPopovers = "popover" in HTMLElement.prototype;

/** @param {Element | null} [kept] */
function closeMeanings(kept) {
  for (const meaning of document.querySelectorAll(hasPopovers ? ".meaning:popover-open" : ".meaning.open")) {
    if (meaning === kept) continue;
    if (hasPopovers) /** @type {HTMLElement} */ (meaning).hidePopover();
    else show(meaning, false);
  }
}

/**
 * @param {Element} meaning
 * @param {boolean} isOpen
 */
function show(meaning, isOpen) {
  const term = document.querySelector(`[popovertarget="${meaning.id}"]`);
  if (!isOpen && meaning.contains(document.activeElement) && term instanceof HTMLElement) term.focus({ preventScroll: true });
  term?.setAttribute("aria-expanded", String(isOpen));
  meaning.classList.toggle("open", isOpen);
  // It lies at the end of the article, where the Tab key would not soon reach it.
  if (isOpen && meaning instanceof HTMLElement) Object.assign(meaning, { tabIndex: -1 }).focus({ preventScroll: true });
}

/** @param {EventTarget | null} target */
function meaningOf(target) {
  const id = target instanceof Element && target.closest(".term")?.getAttribute("popovertarget");
  return id ? document.getElementById(id) : null;
}

// Before 18.3, iOS does not close a popover at a tap outside it.
document.body.addEventListener("pointerdown", ({ target }) => {
  closeMeanings(meaningOf(target) ?? (target instanceof Element ? target.closest(".meaning") : null));
});

if (!hasPopovers) {
  document.addEventListener("click", ({ target }) => {
    const meaning = meaningOf(target);
    if (!meaning) return;
    closeMeanings(meaning);
    show(meaning, !meaning.classList.contains("open"));
  });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && closeMeanings());
}
