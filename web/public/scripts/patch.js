// Updates HTML in place. When a slider moves, most of a table stays the same, and keeps its layout.

const template = document.createElement("template");

/**
 * @param {Node} shown
 * @param {Node} wanted
 */
function matchChildren(shown, wanted) {
  // Walking from sibling to sibling is quicker than listing them.
  let own = shown.firstChild;
  for (let node = wanted.firstChild; node; node = node.nextSibling) {
    const next = own?.nextSibling ?? null;
    if (!own) shown.appendChild(node.cloneNode(true));
    else if (!own.isEqualNode(node)) matchNode(own, node);
    own = next;
  }
  while (own?.nextSibling) own.nextSibling.remove();
  own?.remove();
}

/**
 * @param {ChildNode} shown
 * @param {Node} wanted
 */
function matchNode(shown, wanted) {
  if (shown instanceof Text && wanted instanceof Text) shown.data = wanted.data;
  else if (shown instanceof Element && wanted instanceof Element && shown.tagName === wanted.tagName) matchElement(shown, wanted);
  else shown.replaceWith(wanted.cloneNode(true));
}

/**
 * @param {Element} shown
 * @param {Element} wanted
 */
function matchElement(shown, wanted) {
  for (const name of shown.getAttributeNames()) if (!wanted.hasAttribute(name)) shown.removeAttribute(name);
  for (const name of wanted.getAttributeNames()) {
    const value = wanted.getAttribute(name) ?? "";
    if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
  }
  matchChildren(shown, wanted);
}

/**
 * @param {Element} element
 * @param {string} html
 */
export function patch(element, html) {
  template.innerHTML = html;
  matchChildren(element, template.content);
}
