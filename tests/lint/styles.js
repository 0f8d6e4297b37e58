// Finds what a style sheet asks of the browser, allowing for the prefixes that the build adds.

import { parse, walk } from "css-tree";
import { lower } from "../../web/build/lower.js";
import { check, lookUp } from "./support.js";

const FUNCTIONS = ["", "color.", "gradient.", "image.", "basic-shape.", "transform-function.", "easing-function.", "filter-function."];

function featuresOf(node, { declaration, atrule }) {
  switch (node.type) {
    case "Declaration":
      // A prefix that is written out is meant for one engine.
      if (node.property.startsWith("-")) return [];
      return [`css.${atrule?.name === "font-face" ? "at-rules.font-face" : "properties"}.${node.property}`];
    case "Identifier":
      return declaration && !declaration.property.startsWith("-") ? [`css.properties.${declaration.property}.${node.name}`] : [];
    case "Function":
      return FUNCTIONS.map((group) => `css.types.${group}${node.name}`).filter(lookUp);
    case "Dimension":
      return [`css.types.length.${node.unit}`];
    case "PseudoClassSelector":
    case "PseudoElementSelector":
      // Each engine has its own names for a slider's parts, and passes over the others'.
      return node.name.startsWith("-") ? [] : [`css.selectors.${node.name}`];
    case "Atrule":
      return [`css.at-rules.${node.name}`];
    case "Feature":
      return [`css.at-rules.${node.kind}.${node.name}`];
    default:
      return [];
  }
}

export function styleFaults(file, text) {
  const shipped = lower(file, Buffer.from(text));
  const faults = [];
  walk(parse(text, { positions: true, parseCustomProperty: true }), function (node) {
    if (node.type === "Atrule" && node.name === "supports") return this.skip;
    const isPrefixed = (prefix) => shipped.includes(prefix + (node.name ?? node.property)) || shipped.includes(`${prefix}${this.declaration?.property}:`);
    for (const feature of featuresOf(node, this)) faults.push(...check({ file, line: node.loc.start.line }, feature, isPrefixed));
  });
  return faults;
}
