// The names that the model declares.

import { StateEffect, StateField } from "@codemirror/state";

/** @typedef {{ name: string, kind: "variable" | "parameter" | "quantity", label?: string | null }} Name */

const GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega".split(" ");

/**
 * The form in which names are compared: `α₁` and `alpha1` are one name.
 * @param {string} name
 */
export function keyOf(name) {
  return name.normalize("NFKC").replace(/[α-ω]/g, (letter) => GREEK[letter.charCodeAt(0) - "α".charCodeAt(0)]);
}

/** @type {(name: Name) => Name} A class stands for its array. */
const whole = (name) => ({ ...name, name: name.name.replace(/\[.*/, "") });

/** @type {import("@codemirror/state").StateEffectType<Name[]>} */
export const setNames = StateEffect.define();

/** @type {StateField<Map<string, Name>>} By key. */
export const knownNames = StateField.define({
  create: () => new Map(),
  update(known, { effects }) {
    const names = effects.find((effect) => effect.is(setNames))?.value;
    return names ? new Map(names.map(whole).map((name) => [keyOf(name.name), name])) : known;
  },
});
