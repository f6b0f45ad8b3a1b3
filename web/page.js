// All that the program asks of the browser. src/page.rs declares the same.

import { copy, paste } from "./clipboard.js";
import { download, file, pick, receive } from "./files.js";
import { followTyping } from "./keyboard.js";
import { say } from "./speech.js";
import { store, stored } from "./storage.js";

const [canvas, status, cover, message, progress] = ["lab", "status", "cover", "message", "progress"].map((id) =>
  document.getElementById(id),
);
// A graphics context that is lost again so soon would be lost for ever.
const LEAST_LIFE_MS = 20_000;

const isEmbedded = new URLSearchParams(location.search).has("embed");
const news = { link: location.hash.length > 1 ? location.href : undefined };
let wake = () => {};
let [isPresenting, hasUnsavedWork, hasFailed, hasFocusInside, isLost] = [false, false, false, false, false];

function tell(kind, value) {
  news[kind] = value;
  wake();
}

function take(kind) {
  const value = news[kind];
  delete news[kind];
  return value;
}

export const page = {
  file,
  download,
  pick: () => pick((name) => tell("picked", name)),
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

  stored,
  store,

  address: () => location.origin + location.pathname,
  user_agent: () => navigator.userAgent,
  matches: (query) => matchMedia(query).matches,
  is_embedded: () => isEmbedded,
  is_hidden: () => document.hidden,
  was_reloaded: () => performance.getEntriesByType("navigation")[0]?.type === "reload",
  follow(title, text, presents, isUnsaved) {
    if (!cover.hidden && !hasFailed && !isLost) {
      cover.hidden = true;
      // A course page must keep its own focus and scrolling.
      if (!isEmbedded) canvas.focus();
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
  follow_keys(isTyping, hasFocus) {
    followTyping(isTyping);
    hasFocusInside = hasFocus;
  },
  say,
  fail(cause) {
    if (hasFailed || isLost) return;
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
    if (!goesOn || !location.hash || top !== self || !stored("place", false)) return;
    history.replaceState(null, "", location.pathname + location.search);
  });
}
addEventListener("error", ({ error }) => {
  if (!(error instanceof WebAssembly.RuntimeError) || isLost) return;
  // A panic has given its cause by now, but any other trap has not.
  page.fail(error.message);
  // If the place itself has stopped the program, it would stop it after every reload. Unsaved work has its own copies.
  store("place", false, "");
});
addEventListener("fullscreenchange", () => !document.fullscreenElement && tell("left", true));
addEventListener("beforeunload", (event) => hasUnsavedWork && !isLost && event.preventDefault());
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  receive(event.dataTransfer.files).then((name) => tell("dropped", name));
});
// The program puts off writing down a large scene, and a hidden page gets no frames of its own.
addEventListener("visibilitychange", () => wake());

// The place and the work are stored, so a reload brings back all but the undo history.
canvas.addEventListener("webglcontextlost", () => {
  if (Date.now() - Number(stored("lost", false) ?? 0) < LEAST_LIFE_MS) return page.fail("The browser keeps losing its graphics.");
  [isLost, cover.hidden, progress.hidden, message.textContent] = [true, false, true, "Restoring the graphics…"];
  const reload = () => {
    if (document.hidden) return;
    store("lost", false, Date.now());
    location.reload();
  };
  addEventListener("visibilitychange", reload);
  reload();
});

canvas.addEventListener("contextmenu", (event) => event.preventDefault());
// A course page scrolls over an embedded view. A pinch, which comes as a wheel with Ctrl, still zooms.
if (isEmbedded) canvas.style.touchAction = "pan-y";
addEventListener(
  "wheel",
  (event) => {
    if (isEmbedded && !event.ctrlKey && !event.metaKey) event.stopPropagation();
    else if (event.target === canvas) event.preventDefault();
  },
  { capture: true, passive: false },
);
for (const dialog of document.querySelectorAll("dialog")) dialog.addEventListener("close", () => canvas.focus());

let lastKey;
// The browser keeps its keys for tabs, the address and reloading. Both get those of the clipboard.
addEventListener(
  "keydown",
  (event) => {
    const withCommand = (letters) => (event.ctrlKey || event.metaKey) && letters.includes(event.key.toLowerCase());
    // Tab goes round inside the program, so there must be a way out: backwards from its start, or just after Escape.
    const leaves = event.key === "Tab" && !hasFocusInside && (event.shiftKey || (isEmbedded && lastKey === "Escape"));
    lastKey = event.key;
    if (withCommand([..."lnqrtw"]) || event.key === "F12" || leaves) event.stopPropagation();
    else if (event.target === canvas && !withCommand([..."cvx"])) event.preventDefault();
  },
  { capture: true },
);
