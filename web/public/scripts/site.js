// Where the site's files and pages are. The single-file book has its own version of this module.

/**
 * The chapters that have a wasm of their own. A release build fills this in.
 * @type {string[]}
 */
export const OWN_MODULES = [];

/** The build fills this in, unless the site is being edited. */
export const RELEASE = "";

const TOP = new URL(RELEASE ? "../../" : "../", import.meta.url);

/**
 * Where a release keeps a file.
 * @param {string} path
 * @param {string} id
 */
export function inRelease(path, id) {
  return id ? path.replace(/^(engine|fonts|scripts|specs|stills|variants)\//, `$&${id}/`).replace(/^(\w+)\.css$/, `$1-${id}.css`) : path;
}

/** @param {string} path */
export function fileUrl(path) {
  return new URL(inRelease(path, RELEASE), TOP).href;
}

/**
 * The host may have moved on to a new release. renew.js then reloads our own pages, and another site's page needs a
 * fresh bionomic.js in the cache for when it next loads.
 * @param {unknown} error
 * @returns {never}
 */
function missing(error) {
  if (RELEASE && "document" in globalThis) {
    dispatchEvent(new Event("bionomic-missing"));
    fetch(fileUrl("bionomic.js"), { cache: "reload" }).then((response) => response.blob()).catch(() => {});
  }
  throw error;
}

/** @param {string} name A page's folder. */
export function pageUrl(name) {
  return new URL(`${name}/`, TOP);
}

/**
 * A download that early.js has started. It can be read only once.
 * @param {string} url
 */
function takeDownload(url) {
  const { bionomicDownloads } = /** @type {{ bionomicDownloads?: Map<string, Promise<Response | undefined>> }} */ (globalThis);
  const download = bionomicDownloads?.get(url);
  bionomicDownloads?.delete(url);
  return download;
}

/** @param {string} path */
export async function fetchFile(path) {
  const response = (await takeDownload(fileUrl(path))) ?? (await fetch(fileUrl(path)).catch(missing));
  return response.ok ? response : missing(new Error(`${fileUrl(path)} could not be fetched (${response.status}).`));
}

/** @param {string} path */
export async function compileWasm(path) {
  if (TOP.protocol === "file:" && !("document" in globalThis)) {
    // Through a variable, so that bundlers for the browser leave it alone.
    const files = "node:fs/promises";
    return WebAssembly.compile(await (await import(files)).readFile(new URL(fileUrl(path))));
  }
  const response = await fetchFile(path);
  // Streaming needs the right media type, which some hosts do not send.
  const canStream = response.headers.get("content-type") === "application/wasm";
  return canStream ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

/**
 * @param {string} name
 * @returns {Promise<any>} engine.js knows each name's type.
 */
export function importBindings(name) {
  return import(fileUrl(`engine/bionomic-${name}.js`)).catch(missing);
}

export function newWorker() {
  const script = fileUrl("scripts/worker.js");
  if (TOP.origin === location.origin) return new Worker(script, { type: "module" });
  // A worker must be of the page's own origin, but may import from ours.
  const stub = new Blob([`import ${JSON.stringify(script)};`], { type: "text/javascript" });
  return new Worker(URL.createObjectURL(stub), { type: "module" });
}
