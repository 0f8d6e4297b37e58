// Updates HTML in place. When a slider moves, most of a table stays the same, and keeps its layout.

const template = document.createElement("template");

/**
 * @param {Node} shown
 * @param {Node} wanted
 */
function matchChildren(shown, wanted) {
  const [old, fresh] = [[...shown.childNodes], [...wanted.childNodes]];
  for (const extra of old.slice(fresh.length)) extra.remove();
  fresh.forEach((node, index) => {
    const own = old[index];
    if (!own) shown.appendChild(node);
    else if (own.isEqualNode(node)) return;
    else if (own instanceof Text && node instanceof Text) own.data = node.data;
    else if (own instanceof Element && node instanceof Element && own.tagName === node.tagName) matchElement(own, node);
    else own.replaceWith(node);
  });
}

/**
 * @param {Element} shown
 * @param {Element} wanted
 */
function matchElement(shown, wanted) {
  for (const name of shown.getAttributeNames()) if (!wanted.hasAttribute(name)) shown.removeAttribute(name);
  for (const { name, value } of wanted.attributes) if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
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
