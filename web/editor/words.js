// The words that the language has before a model declares any.

/** Each with its arguments. */
export const FUNCTIONS = new Map(
  Object.entries({
    "(x)": "exp ln log log10 sqrt sin cos tan asin acos atan sinh cosh tanh abs floor ceil sign heav erf erfc lgamma",
    "(a, b)": "min max mod xppmod",
    "(y, x)": "atan2",
    "(n, x)": "besselj bessely besseli",
    "(condition, a, b)": "if",
    "(n[a] for a in 1..9)": "sum",
  }).flatMap(([takes, names]) => names.split(" ").map((name) => [name, takes])),
);

/** Each with an example of what follows it. */
export const KEYWORDS = new Map([
  ["par", "a = 1"],
  ["param", "a = 1"],
  ["init", "x = 1"],
  ["data", "C"],
  ["noise", "w"],
  ["when", "x > 9: x = x/2"],
  ["hold", "x >= 0"],
  ["time", "[0, 100]"],
  ["division", "xppaut"],
]);

export const CONSTANTS = new Set(["t", "pi", "e"]);
