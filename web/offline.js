// A service worker, so that the site opens with no network after a first visit.
// scripts/web writes in the release's digest and its files.

const RELEASE = "DIGEST";
const FILES = "NAMES".split(" ");
const PATIENCE_MS = 4000;

// Other copies of the site may share the origin.
const family = `amoebot-lab ${registration.scope} `;
const kept = async (request) => (await caches.open(family + RELEASE)).match(request, { ignoreSearch: true, ignoreVary: true });
const fresh = (address) => fetch(address, { cache: "no-cache" });

// The files of two releases must never be mixed, so the page decides for all of them.
let isOutdated = false;

async function openPage(request) {
  const timeout = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
  const page = await Promise.race([fresh("./").catch(() => {}), timeout]);
  isOutdated = Boolean(page?.ok) && !(await page.clone().text()).includes(RELEASE);
  return (isOutdated ? page : await kept("./")) ?? fetch(request);
}

addEventListener("install", (event) => {
  const requests = ["./", ...FILES].map((name) => new Request(name, { cache: "no-cache" }));
  event.waitUntil(caches.open(family + RELEASE).then((cache) => cache.addAll(requests)).then(() => skipWaiting()));
});

addEventListener("activate", (event) => {
  const isOld = (name) => name.startsWith(family) && name !== family + RELEASE;
  event.waitUntil(caches.keys().then((names) => Promise.all(names.filter(isOld).map((name) => caches.delete(name)))));
});

addEventListener("fetch", (event) => {
  const { request } = event;
  const name = request.url.split(/[?#]/)[0].slice(registration.scope.length);
  if (request.mode === "navigate" && ["", "index.html"].includes(name)) {
    event.respondWith(openPage(request));
  } else if (FILES.includes(name)) {
    event.respondWith(isOutdated ? fresh(request.url) : kept(request).then((file) => file ?? fetch(request)));
  }
});
