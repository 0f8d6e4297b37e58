// Keeps exceptions out of the engine.
//
// One that passes through wasm skips its clean-up: the stack that the call took is never given back, and the model
// stays borrowed. So whatever a caller's getters, proxies and iterators do, they do here, before the call.

/** Options, then a table, its columns, and one of them. The engine asks only what kind of thing lies deeper. */
const DEEPEST = 4;
/** Well past the engine's own limits, whose messages say more. */
const MOST_ITEMS = 2 ** 24;

/**
 * A copy that runs no code when it is read.
 * @param {unknown} value
 * @returns {unknown}
 */
function inert(value, depth = 0, budget = { left: MOST_ITEMS }) {
  if (typeof value === "function") return () => {};
  if (typeof value !== "object" || value === null) return value;
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  if (depth === DEEPEST) return isList ? [] : {};
  if (isList && value instanceof Float64Array) return new Float64Array(value);
  /** @param {unknown} item */
  const copy = (item) => {
    if (--budget.left < 0) throw new Error(`An argument holds over ${MOST_ITEMS} values, which is past every limit.`);
    return inert(item, depth + 1, budget);
  };
  if (isList) return Array.from(/** @type {ArrayLike<unknown>} */ (value), copy);
  const entries = value instanceof Map ? value : Object.entries(value);
  return new Map(Array.from(entries, ([name, item]) => [copy(name), copy(item)]));
}

/**
 * @template {(...given: any[]) => any} F
 * @param {F} call
 */
export function guarded(call) {
  return /** @type {F} */ ((...given) => call(...given.map((value) => inert(value))));
}

/**
 * Guards every method and getter of the engine's models. The engine's own complaint about a freed one would be
 * such an exception.
 * @param {object} prototype
 */
export function guardModels(prototype) {
  for (const key of Reflect.ownKeys(prototype)) {
    const member = Object.getOwnPropertyDescriptor(prototype, key) ?? {};
    const kind = member.get ? "get" : "value";
    const call = member[kind];
    if (key === "constructor" || String(key).startsWith("__")) continue;
    const frees = key === "free" || typeof key === "symbol";
    /**
     * @this {{ __wbg_ptr?: number }}
     * @param {unknown[]} given
     */
    function checked(...given) {
      const copies = frees ? [] : given.map((value) => inert(value));
      if (this.__wbg_ptr) return call.apply(this, copies);
      if (!frees) throw new Error("This model has been freed. Parse it again.");
    }
    Object.defineProperty(prototype, key, { ...member, [kind]: checked });
  }
}
