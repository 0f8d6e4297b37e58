// Keeps a whole release for use offline. A page only ever gets files of the release that it came from.

/**
 * The build fills this in. Each file has its hash, or, if it is a page, nothing.
 * @type {{ id: string, files: Record<string, string> }}
 */
const RELEASE = { id: "", files: {} };

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
// Several copies of the book may share an origin.
const PREFIX = `bionomic ${scope} `;
const [CURRENT, PINS] = [PREFIX + RELEASE.id, `${PREFIX}pins`];

/** Any file of another release, as from a half-finished upload, fails the whole installation. */
async function install() {
  const fetchOne = async (/** @type {[string, string]} */ [path, integrity]) => {
    const response = await fetch(new URL(path, scope), { cache: "no-cache", integrity });
    const body = await response.blob();
    // Hosts often add to pages, so those are known by a mark and not by a hash.
    if (!response.ok || !(integrity || (await body.text()).includes(RELEASE.id))) throw new Error(`${path} is not of this release.`);
    return { path, response: new Response(body, { headers: response.headers }) };
  };
  const files = await Promise.all(Object.entries(RELEASE.files).map(fetchOne));
  const cache = await caches.open(CURRENT);
  await Promise.all(files.map(({ path, response }) => cache.put(new URL(path, scope), response)));
  await worker.skipWaiting();
}

/** @param {string} client */
async function pinOf(client) {
  return (await caches.match(`${scope}pin/${client}`, { cacheName: PINS }))?.text();
}

/**
 * @param {string} client
 * @param {string} release
 */
async function pin(client, release) {
  await (await caches.open(PINS)).put(`${scope}pin/${client}`, new Response(release));
}

/** Pins the open pages to the release they have, and deletes the releases that no page has. */
async function activate() {
  const [previous, open] = await Promise.all([pinOf("latest"), worker.clients.matchAll({ type: "all" })]);
  const pins = await Promise.all(open.map(async ({ id }) => [id, (await pinOf(id)) ?? previous ?? CURRENT]));
  const kept = [CURRENT, ...pins.map(([, release]) => release)];
  for (const name of await caches.keys()) if (name.startsWith(PREFIX) && !kept.includes(name)) await caches.delete(name);
  for (const [client, release] of [...pins, ["latest", CURRENT]]) await pin(client, release);
  await worker.clients.claim();
}

/** @param {FetchEvent} event */
async function respond({ request, clientId, resultingClientId }) {
  const release = (request.mode !== "navigate" && (await pinOf(clientId))) || CURRENT;
  if (resultingClientId && release !== CURRENT) await pin(resultingClientId, release);
  const address = request.url.replace(/[?#].*/, "").replace(/index\.html$/, "");
  // A page's links are relative, so its address must end with a slash. A host would add it.
  if (`./${address.slice(scope.length)}/` in RELEASE.files) return Response.redirect(request.url.replace(/(?=[?#]|$)/, "/"));
  return (await caches.match(address, { cacheName: release, ignoreVary: true })) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(scope)) event.respondWith(respond(event));
});
