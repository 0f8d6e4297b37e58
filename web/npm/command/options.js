// What the commands share in reading their options.

import { parseArgs } from "node:util";

/** @param {unknown} error */
export const reason = (error) => (error instanceof Error ? error.message : String(error));

/**
 * @template {import("node:util").ParseArgsConfig} Config
 * @param {Config} config
 * @param {string} usage
 */
export function readOptions(config, usage) {
  try {
    return parseArgs(config);
  } catch (cause) {
    throw new Error(`${reason(cause).replace(/\. To specify a positional.*/s, ".")}\n\n${usage}`, { cause });
  }
}

/** @param {string} port */
export function portOf(port) {
  if (/^\d+$/.test(port) && Number(port) <= 65535) return Number(port);
  throw new Error(`--port must be a whole number up to 65535, not “${port}”.`);
}
