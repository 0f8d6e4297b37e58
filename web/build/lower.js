// CSS as the browsers in .browserslistrc need it.

import browserslist from "browserslist";
import { Features, browserslistToTargets, transform } from "lightningcss";

/**
 * @param {string} filename
 * @param {Uint8Array} code
 * @param {import("lightningcss").Visitor<{}>} [visitor]
 */
export function lower(filename, code, visitor) {
  const targets = browserslistToTargets(browserslist());
  // The palette has its own way to choose a theme, and needs no stand-in for `light-dark()`.
  const result = transform({ filename, code, visitor, targets, minify: true, exclude: Features.LightDark });
  return Buffer.from(result.code).toString();
}
