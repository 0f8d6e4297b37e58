// A Python peer that stays running, so that it can take turns with us.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

/** `ask(line)` gives the numbers on the line that the script prints in reply. */
export function python(script, needs) {
  const child = spawn("python3", [script], { stdio: ["pipe", "pipe", "inherit"], env: { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", NUMBA_NUM_THREADS: "1" } });
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  child.stdin.on("error", () => {});
  return {
    async ask(line) {
      child.stdin.write(`${line}\n`);
      const { value } = await replies.next();
      if (value === undefined) throw new Error(`This needs: pip install ${needs}`);
      return value.split(" ").map(Number);
    },
    close: () => child.stdin.end(),
  };
}
