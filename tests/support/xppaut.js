import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** The real program's run of a file, as rows of the time, the variables and then each `aux`. */
export function xppaut(text) {
  const cwd = mkdtempSync(join(tmpdir(), "bionomic-xppaut-"));
  try {
    writeFileSync(join(cwd, "model.ode"), text);
    const began = performance.now();
    const { error } = spawnSync("xppaut", ["model.ode", "-silent"], { cwd, timeout: 60_000 });
    const ms = performance.now() - began;
    if (error) throw error;
    const rows = readFileSync(join(cwd, "output.dat"), "utf8").trim().split("\n").map((line) => line.trim().split(/\s+/).map(Number));
    return { rows, ms };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
