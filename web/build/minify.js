// Minifies a release's scripts, each by itself: `node web/build/minify.js <site folder>`. Published ones stay readable.

import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { transform } from "esbuild";
import { readSite } from "./files.js";

const PRIVATE = /^(scripts\/|engine\/(?!bionomic-engine)).*\.js$/;

const site = process.argv[2];
for (const [path, data] of await readSite(site)) {
  if (!PRIVATE.test(path)) continue;
  // It has yet to be given its release, which is found by name.
  const options = path === "scripts/site.js" ? { minifyWhitespace: true } : { minify: true };
  const { code } = await transform(data, { ...options, sourcefile: path, target: "es2022", charset: "utf8" });
  await writeFile(join(site, path), code);
}
