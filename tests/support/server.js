// A static file server on loopback.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

export const DIST = fileURLToPath(new URL("../../dist", import.meta.url));
const FOLDER = "/courses/fish/";

const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
};

/** A release's id, as it is in the addresses of its files. */
export const RELEASE_ID = /[0-9a-f]{16}\/|-[0-9a-f]{16}(?=\.css$)/;

/**
 * Serves `root` from a sub-path only. `edit(path, body, address)` may change a file, or supply one that is missing.
 * Only `address` has the release's id in it.
 */
export async function serve({ root = DIST, headers = {}, gzip = false, edit = (_, body) => body } = {}) {
  const zipped = new Map();
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const path = posix.normalize(pathname.slice(FOLDER.length) + (pathname.endsWith("/") ? "index.html" : ""));
    const body = pathname.startsWith(FOLDER) && edit(path.replace(RELEASE_ID, ""), await readFile(join(root, path)).catch(() => null), path);
    if (!body) return response.writeHead(404).end("not found");
    const type = { "content-type": TYPES[extname(path)] ?? "application/octet-stream", ...headers };
    if (!gzip) return response.writeHead(200, type).end(body);
    if (!zipped.has(path)) zipped.set(path, gzipSync(body));
    response.writeHead(200, { ...type, "content-encoding": "gzip" }).end(zipped.get(path));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}${FOLDER}`,
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}
