// A button that unfolds a list of commands.

import { button, make } from "../dom.js";

/** @typedef {{ label: string, act: () => unknown, group?: string, lack?: string }} Command With a `lack`, it cannot be chosen. */

/**
 * @param {string} name
 * @param {() => Command[]} commands Asked for each time that it opens.
 */
export function menu(name, commands) {
  const list = make("div", { className: "commands", hidden: true });
  const opener = button(name, () => unfold(Boolean(list.hidden)));
  const whole = make("div", { className: "dropdown" }, opener, list);

  /** @type {(command: Command, index: number, all: Command[]) => HTMLElement[]} */
  const row = ({ label, act, group, lack }, index, all) => {
    const choose = () => {
      unfold(false);
      opener.focus();
      act();
    };
    const item = Object.assign(button(label, choose, "quiet"), { disabled: Boolean(lack) });
    if (lack) item.append(" ", make("small", {}, lack));
    return group && group !== all[index - 1]?.group ? [make("p", { className: "kicker" }, group), item] : [item];
  };
  /** @param {boolean} isOpen */
  function unfold(isOpen) {
    if (isOpen) list.replaceChildren(...commands().flatMap(row));
    list.hidden = !isOpen;
    opener.setAttribute("aria-expanded", String(isOpen));
  }
  unfold(false);

  whole.addEventListener("keydown", (event) => {
    if (event.key === "Escape") {
      unfold(false);
      opener.focus();
    }
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    if (list.hidden) unfold(true);
    const stops = [...whole.querySelectorAll("button")].filter((stop) => !stop.disabled);
    stops.at((stops.findIndex((stop) => stop === document.activeElement) + step) % stops.length)?.focus();
  });
  for (const type of ["pointerdown", "focusin"]) {
    document.addEventListener(type, ({ target }) => target instanceof Node && !whole.contains(target) && unfold(false));
  }
  return whole;
}
