// The service worker. It keeps one whole build, and a new build takes over only once all of it has arrived.
import { type BuiltFile, CACHE_PREFIX, checked } from "./files";

declare const self: ServiceWorkerGlobalScope;
/** From tools/web/build.py. `loaded` are the script and the style that its index.html names. */
declare const BUILT: { id: string; loaded: string[]; files: (BuiltFile & { type: string })[] };

const CACHE = CACHE_PREFIX + BUILT.id;
const FOLDER = new URL("./", self.location.href).href;
const INDEX = "index.html";

/** Some hosts add a line of their own to a page, so it is known by the files that it names. */
async function right(file: BuiltFile, response: Response | undefined): Promise<ArrayBuffer> {
  if (!response?.ok) throw new Error(`${file.name} is missing`);
  const bytes = await response.arrayBuffer();
  if (file.name !== INDEX) return checked(file, bytes);
  const text = new TextDecoder().decode(bytes);
  if (![...BUILT.loaded, "</html>"].every((mark) => text.includes(mark)))
    throw new Error(`${INDEX} is of another build`);
  return bytes;
}

/** What an earlier build or the first visit has already brought is not downloaded again. */
async function keep(): Promise<void> {
  const cache = await caches.open(CACHE);
  const keepOne = async (file: (typeof BUILT.files)[number]) => {
    if (await cache.match(file.name)) return;
    const download = async (mode: RequestCache) => right(file, await fetch(file.name, { cache: mode }));
    const bytes = await (file.name === INDEX
      ? download("reload")
      : right(file, await caches.match(file.name))
          .catch(() => download("force-cache"))
          .catch(() => download("reload")));
    await cache.put(file.name, new Response(bytes, { headers: { "Content-Type": file.type } }));
  };
  await Promise.all(BUILT.files.map(keepOne));
}

async function dropOthers(): Promise<void> {
  const others = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && name !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
}

self.addEventListener("install", (event) => event.waitUntil(keep().then(() => self.skipWaiting())));
self.addEventListener("activate", (event) => event.waitUntil(dropOthers().then(() => self.clients.claim())));

self.addEventListener("message", (event) => {
  const isWhole = keep().then(
    () => true,
    () => false,
  );
  event.waitUntil(isWhole.then((answer) => event.ports[0]?.postMessage(answer)));
});

self.addEventListener("fetch", (event) => {
  const address = event.request.url.replace(/[?#].*/s, "");
  const name = address.startsWith(FOLDER) && (address.slice(FOLDER.length) || INDEX);
  if (!name || event.request.method !== "GET" || !BUILT.files.some((file) => file.name === name)) return;
  event.respondWith(caches.match(name, { cacheName: CACHE }).then((kept) => kept ?? fetch(event.request)));
});
