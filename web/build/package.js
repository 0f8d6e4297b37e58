// Packs a built site three ways: `node web/build/package.js <site folder> <output folder>`.

import { execSync } from "node:child_process";
import { cp, mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { zipSync } from "fflate";
import { readSite, writeSite } from "./files.js";
import { withoutId } from "./release.js";
import { singleFile } from "./single-file.js";

const [site, output] = process.argv.slice(2);
const version = /^version = "(.*)"/m.exec(await readFile("Cargo.toml", "utf8"))?.[1];
const files = await readSite(site);

async function tarball() {
  const folder = await mkdtemp(join(tmpdir(), "bionomic-"));
  await cp(site, folder, { recursive: true });
  await cp("web/npm", folder, { recursive: true });
  await cp("LICENSE", join(folder, "LICENSE"));
  const manifest = JSON.parse(await readFile("web/npm/package.json", "utf8"));
  await writeFile(join(folder, "package.json"), `${JSON.stringify({ ...manifest, version }, null, 2)}\n`);
  const name = execSync("npm pack --silent", { cwd: folder, encoding: "utf8" }).trim();
  const packed = await readFile(join(folder, name));
  await rm(folder, { recursive: true });
  return packed;
}

/** One file cannot mix releases, and so has plain addresses. */
async function page() {
  const folder = await mkdtemp(join(tmpdir(), "bionomic-"));
  const plain = withoutId(files);
  await writeSite(folder, plain);
  const html = await singleFile(folder, plain, await readFile("LICENSE", "utf8"));
  await rm(folder, { recursive: true });
  return html;
}

const packages = {
  [`bionomic-${version}.zip`]: zipSync({ ...Object.fromEntries(files), "LICENSE.txt": await readFile("LICENSE") }),
  [`bionomic-${version}.html`]: Buffer.from(await page()),
  [`bionomic-${version}.tgz`]: await tarball(),
};
await mkdir(output, { recursive: true });
for (const [name, data] of Object.entries(packages)) {
  await writeFile(join(output, name), data);
  console.log(`${join(output, name)}: ${(data.length / 1e6).toFixed(1)} MB`);
}
