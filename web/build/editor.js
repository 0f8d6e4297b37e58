// Bundles the model editor: `node web/build/editor.js <site folder>`.

import { bundle } from "./bundle.js";

await bundle(process.argv[2], { entry: "web/editor/scripts/editor.js", includes: "CodeMirror" });
