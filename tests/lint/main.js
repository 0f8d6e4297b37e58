// Holds all that ships to the browsers in .browserslistrc: `node tests/lint/main.js`. It needs dist/.

import { readSite } from "../../web/build/files.js";
import { isExcused } from "./excused.js";
import { markupFaults } from "./markup.js";
import { bindingFaults, scriptFaults } from "./scripts.js";
import { styleFaults } from "./styles.js";
import { wasmFaults } from "./wasm.js";

async function inFiles(folder, pattern, find) {
  const files = [...(await readSite(folder))].filter(([path]) => pattern.test(path));
  if (files.length === 0) throw new Error(`${folder} has no file like ${pattern}.`);
  return files.flatMap(([path, data]) => find(`${folder}/${path}`, path.endsWith(".wasm") ? data : String(data)));
}

const faults = [
  ...["web/tsconfig.json", "web/tsconfig.worker.json"].flatMap(scriptFaults),
  ...(await inFiles("web/styles", /\.css$/, styleFaults)),
  ...(await inFiles("dist", /\.html$/, markupFaults)),
  ...(await inFiles("dist", /bionomic-(web|engine|tools)\.js$/, bindingFaults)),
  ...(await inFiles("dist", /bionomic-(web|engine|tools)_bg\.wasm$/, wasmFaults)),
].filter((fault) => !isExcused(fault));

for (const { file, line, feature, browsers } of faults) {
  console.error(`${file}${line ? `:${line}` : ""}: ${feature} is not wholly supported by ${browsers.join(", ")}`);
}
if (faults.length > 0) {
  console.error("\nDo without each of these, or say in tests/lint/excused.js why those browsers can.");
  process.exitCode = 1;
}
