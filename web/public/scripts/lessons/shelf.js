// The dialog that lists "My lessons".

import { button, make } from "../dom.js";
import { liveWords, showDialog } from "./dialog.js";
import { titleOf } from "./outline.js";

const dates = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

/**
 * @param {import("./desk.js").Desk} desk
 * @param {{ open: (id: string) => void, changed: () => void }} page
 */
export function showShelf(desk, { open, changed }) {
  const list = make("ul");
  const status = liveWords();

  /** @param {[string, import("./drafts.js").Entry]} listed */
  const row = ([id, entry]) => {
    const title = titleOf(entry.text);
    const choose = () => {
      dialog.close();
      open(id);
    };
    const opener = button("", choose, "quiet entry");
    const facts = [dates.format(entry.changed), `${entry.text.trimEnd().split("\n").length} lines`, ...(entry.isForeign ? ["from a link"] : [])];
    opener.append(make("b", {}, title), " ", make("small", {}, facts.join(" · ")));
    opener.setAttribute("aria-current", String(id === desk.id));
    const remover = button("Remove", () => remove(id, entry), "quiet");
    remover.setAttribute("aria-label", `Remove “${title}”`);
    return make("li", {}, opener, id === desk.id ? "" : remover);
  };
  const fill = () => {
    const rows = desk.entries().map(row);
    list.replaceChildren(...(rows.length > 0 ? rows : [make("li", {}, "There are none yet. A lesson is kept from its first edit.")]));
    changed();
  };
  /** @type {(id: string, entry: import("./drafts.js").Entry) => void} */
  const remove = (id, entry) => {
    const restore = desk.remove(id, entry);
    const back = button("Bring it back", () => {
      restore();
      status.replaceChildren();
      fill();
      list.querySelector("button")?.focus();
    });
    status.replaceChildren(`Removed “${titleOf(entry.text)}”. `, back);
    fill();
    back.focus();
  };

  fill();
  const keeping = make("p", { className: "keeping" }, "Your lessons are kept in this browser only, and Safari deletes them after seven days away. “Save .md” keeps one as a file.");
  const dialog = showDialog("My lessons", make("div", { className: "shelf" }, list), status, keeping);
}
