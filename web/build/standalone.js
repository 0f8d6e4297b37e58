// Bundles the site's scripts for a page that is away from the site: the single-file book, or an exported lesson.

import { basename, resolve } from "node:path";
import { build } from "esbuild";

/**
 * One classic script.
 * @param {string} site A folder with plain addresses.
 * @param {string} contents The entry, as if it lay in `scripts/`.
 * @param {{ standIn?: string, external?: string[] }} options `standIn` takes the place of site.js.
 */
export async function standalone(site, contents, { standIn, ...options }) {
  /** @type {import("esbuild").Plugin} */
  const swap = {
    name: "site",
    setup({ onResolve }) {
      onResolve({ filter: /\/site\.js$/ }, () => ({ path: resolve(standIn) }));
      onResolve({ filter: /public\/engine\// }, ({ path }) => ({ path: resolve(site, "engine", basename(path)) }));
    },
  };
  const stdin = { contents, resolveDir: resolve(site, "scripts") };
  const define = { "import.meta.url": '""' };
  const { outputFiles } = await build({ stdin, plugins: [swap], bundle: true, minify: true, write: false, target: "es2022", define, ...options });
  return outputFiles[0].text;
}
