// What the browsers in .browserslistrc can do, by MDN's compatibility data.

import { createRequire } from "node:module";
import browserslist from "browserslist";

export const DATA = createRequire(import.meta.url)("@mdn/browser-compat-data");
const MDN_NAMES = { ios_saf: "safari_ios" };

const compare = (one, other) => one.localeCompare(other, "en", { numeric: true });

/** The oldest version of each browser, by MDN's name for it. */
export const OLDEST = new Map(
  browserslist()
    .map((entry) => entry.split(/[ -]/))
    .sort(([, one], [, other]) => compare(other, one))
    .map(([name, version]) => [MDN_NAMES[name] ?? name, version]),
);

/** @param {string} feature A path in the data, such as `api.URLSearchParams.size`. */
export function lookUp(feature) {
  return feature.split(".").reduce((node, key) => (node && Object.hasOwn(node, key) ? node[key] : undefined), DATA)?.__compat;
}

/**
 * The oldest browsers that lack a feature, or have only part of it. None lacks one that the data does not know.
 * @param {string} feature
 * @param {(prefix: string) => boolean} [isPrefixed] Whether we also ship it with that prefix.
 */
export function lacking(feature, isPrefixed = () => false) {
  const { support } = lookUp(feature) ?? {};
  if (!support) return [];
  const holds = ({ version_added: added, version_removed: removed, prefix, flags, alternative_name, partial_implementation }, version) =>
    /\d/.test(added) &&
    compare(added.replace("≤", ""), version) <= 0 &&
    !(removed && compare(removed, version) <= 0) &&
    !(flags || alternative_name || partial_implementation) &&
    (!prefix || isPrefixed(prefix));
  return [...OLDEST].filter(([name, version]) => ![support[name]].flat().some((statement) => holds(statement, version))).map((pair) => pair.join(" "));
}

/** @typedef {{ file: string, line?: number, feature: string, browsers: string[] }} Fault */

/** @returns {Fault[]} One, or none. */
export function check(place, feature, isPrefixed) {
  const browsers = lacking(feature, isPrefixed);
  return browsers.length > 0 ? [{ ...place, feature, browsers }] : [];
}
