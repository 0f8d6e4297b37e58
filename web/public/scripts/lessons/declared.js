// The names that a model declares, near enough to colour them and to suggest blocks. The compiler does the real reading.

/** @typedef {{ name: string, kind: "variable" | "parameter" | "quantity", value?: number, range?: number[], isArray?: boolean }} Declared */

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;
const VARIABLE = new RegExp(String.raw`^(?:d(${NAME})\s*/\s*dt|(${NAME})\s*(?:['’′]|\(t\s*\+\s*1\)))\s*=`, "u");
const DEFINITION = new RegExp(String.raw`^(${NAME})\s*=\s*(?:(${NUMBER})\s*(?:\[\s*(${NUMBER})\s*,\s*(${NUMBER})[^\]]*\])?\s*$)?`, "u");
const CLASS = new RegExp(String.raw`^(${NAME})\[[^\]]{1,40}\]`, "u");
/** A comma that is not within a range's brackets. */
const BETWEEN_PARAMETERS = /,(?![^[\]]{0,80}\])/;

/**
 * A model's statements, less their comments and labels.
 * @param {string} model
 */
export const statementsOf = (model) => model.replace(/["“][^"”\n]*["”]|#.*|\/\/.*/g, "").split(/[\n;]/).map((statement) => statement.trim());

/**
 * @param {string} text
 * @param {boolean} isParameter
 * @returns {Declared[]}
 */
function defined(text, isParameter) {
  const [, name, value, min, max] = DEFINITION.exec(text.trim()) ?? [];
  if (!name) return [];
  if (!value || !isParameter) return [{ name, kind: isParameter ? "parameter" : "quantity" }];
  return [{ name, kind: "parameter", value: Number(value), range: min ? [Number(min), Number(max)] : undefined }];
}

/**
 * @param {string} model
 * @returns {Declared[]}
 */
export function declaredIn(model) {
  return statementsOf(model).flatMap((statement) => {
    const bare = statement.replace(CLASS, "$1");
    const variable = VARIABLE.exec(bare);
    if (variable) return [{ name: variable[1] ?? variable[2], kind: "variable", ...(bare !== statement && { isArray: true }) }];
    const list = /^(?:par|param)\s+([^=\s].*)/.exec(statement)?.[1];
    return list ? list.split(BETWEEN_PARAMETERS).flatMap((part) => defined(part, true)) : defined(statement, false);
  });
}
