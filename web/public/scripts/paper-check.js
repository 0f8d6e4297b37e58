// Runs the paper check again, in the reader's browser.

import { moduleFor } from "./engine.js";
import { send } from "./jobs.js";
import { apology, whenNear } from "./later.js";
import { enqueue } from "./queue.js";

/** @type {WeakSet<Element>} */
const wired = new WeakSet();

/** Call it again whenever the page's text has changed. */
export function wirePaperCheck() {
  const element = document.querySelector(".paper-check[data-chapter]");
  if (!element || wired.has(element)) return;
  wired.add(element);
  const check = element.getAttribute("data-chapter") ?? "";
  const fail = (/** @type {unknown} */ error) =>
    element.prepend(apology("The check could not be run again in your browser, so these results are from when the page was built.", error));
  const start = () => send({ check }, ({ html, fault }) => (html ? (element.innerHTML = html) : fail(fault)));
  enqueue(element, { module: moduleFor(check), mount: () => whenNear([element], start), fail });
}
