// Bundles the libraries that lessons use, and the kit for their exports: `node web/build/lessons.js <site folder>`.

import { bundle } from "./bundle.js";
import { writeKit } from "./kit.js";

/** Each stands alone, so that a reader loads nothing that only a writer needs. */
const BUNDLES = [
  { entry: "web/bundles/scripts/lessons/inflate.js", includes: "fflate" },
  { entry: "web/bundles/scripts/lessons/gzip.js", includes: "fflate" },
  { entry: "web/bundles/scripts/lessons/deflate.js", includes: "fflate" },
  { entry: "web/editor/scripts/lessons/editor.js", includes: "CodeMirror" },
];

for (const script of BUNDLES) await bundle(process.argv[2], script);
await writeKit(process.argv[2]);
