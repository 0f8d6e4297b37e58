// Compiles a lesson for export, and finds what must go with it.

import { runnerOf } from "../../engine.js";
import { OWN_MODULES, fileUrl } from "../../site.js";
import { addressesIn } from "../carried.js";
import { refusal } from "../order.js";
import { compileWith } from "./press.js";

/**
 * @typedef {object} Prepared
 * @property {string} text
 * @property {string} book Its address, or nothing.
 * @property {string} name For its files.
 * @property {string} title
 * @property {string} summary
 * @property {string} html With its figures' findings.
 * @property {import("../order.js").Fault[]} warnings
 * @property {string[]} images
 * @property {string[]} links To files beside it.
 * @property {string} module The least wasm that can draw its figures.
 * @property {() => Promise<string[]>} modules The wasm that it needs to come alive.
 */

const LONGEST_NAME = 60;
const OWN_MACHINE = /^(localhost|.*\.localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/;
/** A borrowed figure's stills are in the book, and an export asks nothing of another site. */
const STILL = /<noscript><img [^>]*><\/noscript>/g;

/**
 * The address of the book's top folder, with no password in it.
 * @param {unknown} address
 */
export function bookAt(address) {
  if (address === "") return "";
  const refused = new Error(`The book’s address must be whole, such as https://example.org/bionomic/, and “${String(address).slice(0, 200)}” is not.`);
  if (typeof address !== "string" || !/^https?:\/\/[^/]/i.test(address)) throw refused;
  try {
    const { origin, pathname } = new URL(address);
    return origin + pathname.replace(/(\/index\.html|\/)?$/, "/");
  } catch {
    throw refused;
  }
}

/** A student cannot follow a link to the teacher's own machine. */
function thisBook() {
  const { protocol, hostname, href } = new URL(fileUrl(""));
  return protocol.startsWith("http") && !OWN_MACHINE.test(hostname) ? href : "";
}

/** @param {string} title */
function nameFor(title) {
  const words = title.toLowerCase().normalize("NFKD").replace(/\p{M}/gu, "").match(/[a-z0-9]+/g) ?? [];
  return words.join("-").slice(0, LONGEST_NAME).replace(/-$/, "") || "lesson";
}

/**
 * @param {import("../order.js").Order} order
 * @param {import("../order.js").Compiled} compiled
 */
async function modulesFor(order, { html, module }) {
  const own = OWN_MODULES.includes(module) ? module : "web";
  const isLive = /<bionomic-figure |<div class="attempt"/.test(html);
  const views = [...html.matchAll(/&quot;view&quot;:&quot;([\w-]+)&quot;/g)].map(([, view]) => view);
  const drawers = own === "web" ? [] : [own, ...views.map((view) => runnerOf(view, own))];
  const needs = {
    ...Object.fromEntries(drawers.map((name) => [name, true])),
    press: own !== "lesson" || (await compileWith(order, "lesson")).wantsMore,
    web: own === "web" && isLive,
    engine: own === "web" && /<bionomic-figure [^>]* model="/.test(html),
    tools: isLive,
  };
  return Object.entries(needs).flatMap(([name, isNeeded]) => (isNeeded ? name : []));
}

/**
 * @param {string} given
 * @param {string} [address] The book's.
 * @returns {Promise<Prepared>}
 */
export async function prepare(given, address = thisBook()) {
  const book = bookAt(address);
  const text = given.replace(/\p{Cs}/gu, "\uFFFD");
  const compiled = await compileWith({ text, surroundings: { root: book, prerenders: true } }, "press");
  const { title, summary, faults, warnings, module } = compiled;
  if (faults.length > 0) throw Object.assign(refusal(faults), { warnings });
  const html = compiled.html.replace(STILL, "");
  const modules = () => modulesFor({ text, surroundings: { root: book } }, compiled);
  return { text, book, name: nameFor(title), title, summary, html, warnings, ...addressesIn(html), module, modules };
}
