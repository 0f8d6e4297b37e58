// Finds the HTML and MathML that a built page uses.

import { check, lookUp } from "./support.js";

export function markupFaults(file, html) {
  const features = new Set();
  for (const [, tag, attributes] of html.matchAll(/<([a-z][a-z0-9]*)((?:\s+[\w-]+(?:="[^"]*")?)*)\s*\/?>/g)) {
    const language = lookUp(`mathml.elements.${tag}`) && !lookUp(`html.elements.${tag}`) ? "mathml" : "html";
    features.add(`${language}.elements.${tag}`);
    for (const [, name] of attributes.matchAll(/([\w-]+)(?:="[^"]*")?/g)) {
      features.add([`${language}.elements.${tag}.${name}`, `${language}.global_attributes.${name}`].find(lookUp) ?? "");
    }
  }
  return [...features].flatMap((feature) => check({ file }, feature));
}
