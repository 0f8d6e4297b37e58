// Bundles the model editor, and ships its libraries' licences: `node web/build/editor.js <site folder>`.

import { copyFile } from "node:fs/promises";
import { join } from "node:path";
import browserslist from "browserslist";
import { build } from "esbuild";

const scripts = join(process.argv[2], "scripts");
const { metafile } = await build({
  entryPoints: ["web/editor/scripts/editor.js"],
  outdir: scripts,
  bundle: true,
  minify: true,
  format: "esm",
  target: browserslist().map((browser) => browser.replace(/_saf| |-.*/g, "")),
  banner: { js: "/*! Includes CodeMirror, under the MIT licence: see scripts/LICENSE-*.txt. */" },
  metafile: true,
});

const [{ inputs }] = Object.values(metafile.outputs);
const libraries = new Set(Object.keys(inputs).flatMap((path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
for (const library of libraries) {
  await copyFile(`node_modules/${library}/LICENSE`, join(scripts, `LICENSE-${library.replace("@", "").replace("/", "-")}.txt`));
}
