// A page with nothing but the model editor, under a strict Content Security Policy.

import { readFileSync } from "node:fs";
import { DIST } from "./server.js";

const { id } = JSON.parse(readFileSync(`${DIST}/release.json`, "utf8"));

export const MODEL = `# A logistic stock, fished with effort E.
x' = growth - catch
growth = r x (1 - x/K) * exp(-0.01 t)
catch = q*E*x
par r = 0.5 [0.05, 1.5] "growth rate" "per year"
par K = 1000, q = 1e-4, E = 900
init x = 600
`;

const NAMES = [
  { name: "x", kind: "variable", label: "stock" },
  { name: "growth", kind: "quantity", label: "natural growth of the stock, before any of it is caught by the fleet" },
  { name: "catch", kind: "quantity", label: "<b>landings</b>" },
  ...["r", "K", "q", "E", "α"].map((name) => ({ name, kind: "parameter", label: "" })),
];

/** Runs in the page. `heard` has what the editor told its owner, and what reached the page. */
function start(createEditor, text, names) {
  const heard = (window.heard = { edits: [], history: [], keys: [], files: [], faults: [] });
  addEventListener("keydown", ({ key }) => heard.keys.push(key));
  addEventListener("drop", ({ dataTransfer }) => heard.files.push(dataTransfer.files[0]?.name));
  addEventListener("error", ({ message }) => heard.faults.push(message));
  addEventListener("securitypolicyviolation", ({ violatedDirective }) => heard.faults.push(violatedDirective));
  const host = document.querySelector("#host");
  window.part = (selector) => (host.shadowRoot ?? host).querySelector(selector);
  window.create = () => {
    const onUndo = () => heard.history.push("undo");
    const onRedo = () => heard.history.push("redo");
    window.editor = createEditor(host, { text, label: "Model", onEdit: (text) => heard.edits.push(text), onUndo, onRedo });
    window.editor.know(names);
  };
  window.create();
}

const FILES = {
  "editor/index.html": `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Editor</title><link rel="icon" href="../icon.svg"><link rel="stylesheet" href="../book-${id}.css"><script type="module" src="start.js"></script>
    <main><article><h1>Editor</h1><div class="desk"><div id="host"></div><button>Next</button></div></article></main>`,
  "editor/start.js": `import { createEditor } from "../scripts/${id}/editor.js";
    if (location.search === "?safari16") for (const kind of [Document, ShadowRoot]) delete kind.prototype.adoptedStyleSheets;
    (${start})(createEditor, ${JSON.stringify(MODEL)}, ${JSON.stringify(NAMES)});`,
};

/** Options for `serve`. The page is `editor/`. */
export const HARNESS = {
  headers: { "content-security-policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'" },
  edit: (path, body) => FILES[path] ?? body,
};
