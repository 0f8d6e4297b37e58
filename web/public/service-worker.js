// Keeps a whole release for use offline. A page only ever gets files of the release that it came from.

/**
 * The build fills this in. Each file has its hash, or, if it is a page, nothing. `lessonFiles` are kept only
 * for a reader who has opened a lesson or the editor.
 * @type {{ id: string, files: Record<string, string>, lessonFiles: Record<string, string> }}
 */
const RELEASE = { id: "", files: {}, lessonFiles: {} };

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
// Several copies of the book may share an origin.
const PREFIX = `bionomic ${scope} `;
const [CURRENT, PINS] = [PREFIX + RELEASE.id, `${PREFIX}pins`];
/** A cache that holds nothing. That it exists tells each later release to keep the lessons' files too. */
const WANTS_LESSONS = `${PREFIX}lessons`;

/**
 * Any file of another release, as from a half-finished upload, fails them all.
 * @param {[string, string][]} wanted
 */
async function save(wanted) {
  const fetchOne = async (/** @type {[string, string]} */ [path, integrity]) => {
    const response = await fetch(new URL(path, scope), { cache: "no-cache", integrity });
    const body = await response.blob();
    // Hosts often add to pages, so those are known by a mark and not by a hash.
    if (!response.ok || !(integrity || (await body.text()).includes(RELEASE.id))) throw new Error(`${path} is not of this release.`);
    return { path, response: new Response(body, { headers: response.headers }) };
  };
  const files = await Promise.all(wanted.map(fetchOne));
  const cache = await caches.open(CURRENT);
  await Promise.all(files.map(({ path, response }) => cache.put(new URL(path, scope), response)));
}

async function install() {
  await save(Object.entries({ ...RELEASE.files, ...((await caches.has(WANTS_LESSONS)) && RELEASE.lessonFiles) }));
  await worker.skipWaiting();
}

async function saveLessons() {
  await caches.open(WANTS_LESSONS);
  const held = (await (await caches.open(CURRENT)).keys()).map(({ url }) => url);
  await save(Object.entries(RELEASE.lessonFiles).filter(([path]) => !held.includes(new URL(path, scope).href)));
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
  const kept = [CURRENT, WANTS_LESSONS, ...pins.map(([, release]) => release)];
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
  const page = `./${address.slice(scope.length)}/`;
  if (page in RELEASE.files || page in RELEASE.lessonFiles) return Response.redirect(request.url.replace(/(?=[?#]|$)/, "/"));
  return (await caches.match(address, { cacheName: release, ignoreVary: true })) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("message", (event) => {
  if (event.data !== "save lessons") return;
  const isSaved = saveLessons().then(() => true, () => false);
  event.waitUntil(isSaved.then((answer) => event.ports[0].postMessage(answer)));
});
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(scope)) event.respondWith(respond(event));
});
