#!/usr/bin/env node
// The `bionomic` command: serves the book that lies beside this file.

import { readFile, stat } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const USAGE = `Usage: bionomic [--port N] [--host ADDRESS]

Serves the book.
  --port   8377 unless given; 0 takes any free port
  --host   127.0.0.1 unless given; 0.0.0.0 lets other machines read it`;

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
};

const root = fileURLToPath(new URL(".", import.meta.url));

/** @type {import("node:http").RequestListener} */
async function answer(request, response) {
  try {
    const { pathname, search } = new URL(request.url ?? "/", "http://localhost");
    const path = join(root, decodeURIComponent(pathname), pathname.endsWith("/") ? "index.html" : "");
    if (!path.startsWith(root)) throw new Error("outside the book");
    // The pages' links are relative, so a folder's address must end with a slash.
    if ((await stat(path)).isDirectory()) return void response.writeHead(301, { location: `./${pathname.split("/").at(-1)}/${search}` }).end();
    const body = await readFile(path);
    response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "text/plain; charset=utf-8", "access-control-allow-origin": "*" }).end(body);
  } catch {
    response.writeHead(404, { "content-type": "text/plain" }).end("The book has no such page.");
  }
}

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`bionomic: ${message}`);
  process.exit(1);
}

function readOptions() {
  try {
    return parseArgs({ options: { port: { type: "string" }, host: { type: "string" }, help: { type: "boolean", short: "h" } } }).values;
  } catch (error) {
    fail(`${error instanceof Error ? error.message : error}\n\n${USAGE}`);
  }
}

const { port = "8377", host = "127.0.0.1", help } = readOptions();
if (help) console.log(USAGE);
else if (!/^\d+$/.test(port) || Number(port) > 65535) fail(`--port must be a whole number up to 65535, not “${port}”.`);
else {
  const server = createServer(answer);
  server.on("error", (error) => fail(`could not listen on ${host}, port ${port}. Try another --port. (${error.message})`));
  server.listen(Number(port), host, () => {
    const address = /** @type {import("node:net").AddressInfo} */ (server.address());
    console.log(`Bionomic is at http://${host.includes(":") ? `[${host}]` : host}:${address.port}/`);
  });
}
