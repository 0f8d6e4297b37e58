// `bionomic`: serves the book that this package holds.

import { fileURLToPath } from "node:url";
import { portOf, readOptions } from "./options.js";
import { serve } from "./server.js";

const USAGE = `Usage: bionomic [--port N] [--host ADDRESS]
       bionomic lesson FILE --out FOLDER

Serves the book.
  --port   8377 unless given; 0 takes any free port
  --host   127.0.0.1 unless given; 0.0.0.0 lets other machines read it

For building a lesson, see bionomic lesson --help.`;

/** @param {string[]} args */
export async function book(args) {
  const { values } = readOptions({ args, options: { port: { type: "string" }, host: { type: "string" }, help: { type: "boolean", short: "h" } } }, USAGE);
  const { port = "8377", host = "127.0.0.1", help } = values;
  if (help) return console.log(USAGE);
  const root = fileURLToPath(new URL("..", import.meta.url));
  const headers = { "access-control-allow-origin": "*" };
  console.log(`Bionomic is at ${await serve({ root, port: portOf(port), host, headers, missing: "The book has no such page." })}`);
}
