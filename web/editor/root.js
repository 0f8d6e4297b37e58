// Where the editor and its styles live. A strict Content Security Policy forbids a style element.

import { StyleModule } from "style-mod";

/** @type {Set<StyleModule>} */
const mounted = new Set();

/** @type {typeof StyleModule.mount} */
function addToPagesSheet(_, modules) {
  const [sheet] = document.styleSheets;
  for (const module of [modules].flat()) {
    // Within a group, a rule that the browser does not know is skipped, and throws nothing.
    if (!mounted.has(module)) sheet.insertRule(`@media all { ${module.getRules()} }`, sheet.cssRules.length);
    mounted.add(module);
  }
}

/**
 * CodeMirror gives a shadow root an adopted sheet, which the policy allows. Safari before 16.4 has none, and would
 * get a style element. So there the editor stays in the page, and its rules, all scoped by class, join the page's.
 * @param {HTMLElement} host
 * @returns {HTMLElement | ShadowRoot}
 */
export function rootIn(host) {
  if ("adoptedStyleSheets" in ShadowRoot.prototype) return host.shadowRoot ?? host.attachShadow({ mode: "open" });
  if (document.styleSheets.length > 0) StyleModule.mount = addToPagesSheet;
  return host;
}
