// All that the program asks of the browser. src/page.rs declares the same.

import { copy, paste } from "./clipboard.js";
import { followTyping } from "./keyboard.js";

const [canvas, status, cover, message, progress] = ["lab", "status", "cover", "message", "progress"].map((id) =>
  document.getElementById(id),
);
// One byte more than the program reads, so that it refuses a larger file in its own words.
const MOST_BYTES = (64 << 20) + 1;

const firstLink = location.hash;
// The visitor's files, and ours. A download never stands in for a file of its name that the visitor has given.
const [given, downloaded] = [new Map(), new Map()];
const news = { link: location.hash.length > 1 ? location.href : undefined };
let wake = () => {};
let [isPresenting, hasUnsavedWork, hasFailed] = [false, false, false];

function tell(kind, value) {
  news[kind] = value;
  wake();
}

function take(kind) {
  const value = news[kind];
  delete news[kind];
  return value;
}

/** Opens the lesson among them, which may need the others as its scenes, or else the first. */
async function receive(kind, [...files]) {
  for (const file of files) given.set(file.name, new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer()));
  const isLesson = ({ name }) => /\bstops\s*:/.test(new TextDecoder().decode(given.get(name)));
  const name = (files.find(isLesson) ?? files[0])?.name;
  // A bare word would be taken for the name of a built-in scene.
  if (name) tell(kind, name.includes(".") ? name : `./${name}`);
}

const storage = (lasts) => (lasts ? localStorage : sessionStorage);
// Other sites may share this one's origin, and the frames of a course page share their tab's storage.
const ownKey = (key, lasts) => `amoebot-lab/${key}${lasts || top === self ? "" : firstLink}`;

export const page = {
  file(path) {
    const name = path.replace(/^(\.\/)+/, "");
    return given.get(name) ?? downloaded.get(name);
  },
  download(name, bytes) {
    // The bytes are a view of the program's memory.
    downloaded.set(name, bytes.slice());
    const href = URL.createObjectURL(new Blob([downloaded.get(name)]));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  },
  pick() {
    const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
    input.onchange = () => receive("picked", input.files);
    input.click();
  },
  copy: (text) => copy(text).then((isCopied) => tell("copied", isCopied)),
  paste: () => paste().then((text) => (text === undefined ? tell("refused", true) : tell("pasted", text))),

  listen(callback) {
    wake = callback;
  },
  take_picked: () => take("picked"),
  take_dropped: () => take("dropped"),
  take_link: () => take("link"),
  take_copied: () => take("copied") ?? false,
  take_pasted: () => take("pasted"),
  take_refused_paste: () => take("refused") ?? false,
  take_left_full_screen: () => take("left") ?? false,

  stored(key, lasts) {
    try {
      return storage(lasts).getItem(ownKey(key, lasts)) ?? undefined;
    } catch {
      // Storage is switched off, which the first write will report.
      return undefined;
    }
  },
  store(key, lasts, text) {
    try {
      storage(lasts).setItem(ownKey(key, lasts), text);
    } catch (error) {
      return error.message;
    }
  },

  address: () => location.origin + location.pathname,
  user_agent: () => navigator.userAgent,
  matches: (query) => matchMedia(query).matches,
  is_embedded: () => new URLSearchParams(location.search).has("embed"),
  was_reloaded: () => performance.getEntriesByType("navigation")[0]?.type === "reload",
  follow(title, text, presents, isUnsaved) {
    if (!cover.hidden && !hasFailed) {
      cover.hidden = true;
      // A course page must keep its own focus and scrolling.
      if (!page.is_embedded()) canvas.focus();
    }
    if (document.title !== title) document.title = title;
    if (status.textContent !== text) status.textContent = text;
    hasUnsavedWork = isUnsaved;
    if (presents !== isPresenting) {
      isPresenting = presents;
      // Where it is refused, the presentation fills the page.
      (presents ? document.documentElement.requestFullscreen?.() : document.exitFullscreen?.())?.catch(() => {});
    }
  },
  follow_typing: followTyping,
  fail(cause) {
    if (hasFailed) return;
    [hasFailed, cover.hidden, progress.hidden] = [true, false, true];
    message.textContent = `Amoebot Lab has stopped. Reload the page to go on.\n\n${cause}`;
  },
};

addEventListener("hashchange", () => location.hash.length > 1 && tell("link", location.href));
// Once the visitor goes on from a link, the address would name a moment that is no longer on show.
// A frame keeps its link, which tells its storage from that of the other frames.
for (const kind of ["pointerup", "keydown"]) {
  canvas.addEventListener(kind, (event) => {
    const goesOn = !["Control", "Meta", "Alt", "Shift"].includes(event.key) && cover.hidden && !news.link;
    // With no place kept, a reload has only the link to go by.
    if (!goesOn || !location.hash || top !== self || !page.stored("place", false)) return;
    history.replaceState(null, "", location.pathname + location.search);
  });
}
// If the place itself has stopped the program, it would stop it after every reload. Unsaved work has its own copies.
addEventListener("error", ({ error }) => error instanceof WebAssembly.RuntimeError && page.store("place", false, ""));
addEventListener("fullscreenchange", () => !document.fullscreenElement && tell("left", true));
addEventListener("beforeunload", (event) => hasUnsavedWork && event.preventDefault());
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  receive("dropped", event.dataTransfer.files);
});
for (const kind of ["contextmenu", "wheel"]) {
  canvas.addEventListener(kind, (event) => event.preventDefault(), { passive: false });
}

// The browser keeps its keys for tabs, the address and reloading. Both get those of the clipboard.
addEventListener(
  "keydown",
  (event) => {
    const withCommand = (letters) => (event.ctrlKey || event.metaKey) && letters.includes(event.key.toLowerCase());
    if (withCommand([..."lnqrtw"]) || event.key === "F12") event.stopPropagation();
    else if (event.target === canvas && !withCommand([..."cvx"])) event.preventDefault();
  },
  { capture: true },
);
