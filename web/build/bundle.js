// Bundles scripts with the libraries that they import, and ships those libraries' licences.

import { copyFile } from "node:fs/promises";
import { join } from "node:path";
import browserslist from "browserslist";
import { build } from "esbuild";

/**
 * @param {string} site
 * @param {{ entry: string, includes: string }} script `entry` lies at its address in the site, from `scripts/` on.
 */
export async function bundle(site, { entry, includes }) {
  const { metafile } = await build({
    entryPoints: [entry],
    outfile: join(site, entry.slice(entry.indexOf("scripts/"))),
    bundle: true,
    minify: true,
    format: "esm",
    target: browserslist().map((browser) => browser.replace(/_saf| |-.*/g, "")),
    banner: { js: `/*! Includes ${includes}, under the MIT licence: see scripts/LICENSE-*.txt. */` },
    metafile: true,
  });

  const [{ inputs }] = Object.values(metafile.outputs);
  const libraries = new Set(Object.keys(inputs).flatMap((path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
  for (const library of libraries) {
    await copyFile(`node_modules/${library}/LICENSE`, join(site, "scripts", `LICENSE-${library.replace("@", "").replace("/", "-")}.txt`));
  }
}
