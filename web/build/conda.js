// Takes one program out of a conda package, if the package is the one expected.
// Usage: node conda.js SHA256 PROGRAM PACKAGE FOLDER
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { decompress } from "fzstd";

const [expected, program, file, folder] = process.argv.slice(2);
const bytes = readFileSync(file);
const found = createHash("sha256").update(bytes).digest("hex");
if (found !== expected) {
  console.error(`The package's SHA-256 is ${found}, and should be ${expected}.`);
  process.exit(1);
}
// It is a zip, in which the files are one tar, compressed with Zstandard.
const [packed] = Object.values(unzipSync(bytes, { filter: ({ name }) => name.startsWith("pkg-") }));
execFileSync("tar", ["-xf", "-", "-C", folder, program], { input: decompress(packed) });
