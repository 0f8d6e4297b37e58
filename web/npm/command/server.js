// A static file server.

import { readFile, stat } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

/** @type {Record<string, string>} */
const TYPES = {
  ".avif": "image/avif",
  ".css": "text/css",
  ".gif": "image/gif",
  ".html": "text/html; charset=utf-8",
  ".jpeg": "image/jpeg",
  ".jpg": "image/jpeg",
  ".js": "text/javascript",
  ".json": "application/json",
  ".pdf": "application/pdf",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".webp": "image/webp",
  ".woff2": "font/woff2",
};

/**
 * @typedef {object} Site
 * @property {string} root
 * @property {number} port
 * @property {string} host
 * @property {Record<string, string>} headers
 * @property {string} missing What it says of a file that it lacks.
 * @property {(path: string) => boolean} [offers] Whether a file in `root` may be read.
 */

/**
 * @param {Site} site
 * @returns {import("node:http").RequestListener}
 */
function answerer({ root, headers, missing, offers = () => true }) {
  return async (request, response) => {
    try {
      const { pathname, search } = new URL(request.url ?? "/", "http://localhost");
      const name = decodeURIComponent(pathname).slice(1) + (pathname.endsWith("/") ? "index.html" : "");
      if (name.split(/[/\\]/).includes("..")) throw new Error("outside the site");
      const path = join(root, name);
      // The pages' links are relative, so a folder's address must end with a slash.
      if ((await stat(path)).isDirectory()) return void response.writeHead(301, { location: `./${pathname.split("/").at(-1)}/${search}` }).end();
      if (!offers(name)) throw new Error("not of the site");
      const body = await readFile(path);
      response.writeHead(200, { "content-type": TYPES[extname(path).toLowerCase()] ?? "text/plain; charset=utf-8", ...headers }).end(body);
    } catch {
      response.writeHead(404, { "content-type": "text/plain" }).end(missing);
    }
  };
}

/**
 * @param {Site} site
 * @returns {Promise<string>} Its address.
 */
export function serve(site) {
  const { port, host } = site;
  const server = createServer(answerer(site));
  return new Promise((resolve, reject) => {
    server.on("error", (error) => reject(new Error(`could not listen on ${host}, port ${port}. Try another --port. (${error.message})`)));
    server.listen(port, host, () => {
      const address = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve(`http://${host.includes(":") ? `[${host}]` : host}:${address.port}/`);
    });
  });
}
