// Fetches the program and starts it, or says why this browser cannot.

import { page } from "./page.js";
import { takeLeftWork } from "./storage.js";

const [message, progress, loader] = ["message", "progress", "loader"].map((id) => document.getElementById(id));

function lack() {
  if (typeof WebAssembly !== "object") return "WebAssembly";
  if (!document.createElement("canvas").getContext("webgl2")) return "WebGL 2";
}

async function fetchProgram() {
  const response = await fetch("amoebot-lab_bg.wasm");
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  Object.assign(progress, { hidden: false, max: Number(loader.dataset.bytes), value: 0 });
  const count = new TransformStream({
    transform(chunk, stream) {
      progress.value += chunk.length;
      stream.enqueue(chunk);
    },
  });
  // The type is given here, since not every host knows it.
  return new Response(response.body.pipeThrough(count), { headers: { "Content-Type": "application/wasm" } });
}

/** Where a browser only imitates a phone, it gives the canvas's size in the real screen's pixels, and taps would miss. */
async function checkPixels() {
  const entry = await new Promise((resolve) => new ResizeObserver(([entry]) => resolve(entry)).observe(document.body));
  const pixels = entry.devicePixelContentBoxSize?.[0].inlineSize;
  // The program then works the size out, as it does in Safari.
  if (Math.abs(pixels - entry.contentRect.width * devicePixelRatio) > 2) delete ResizeObserverEntry.prototype.devicePixelContentBoxSize;
}

const lacking = lack();
if (lacking) {
  message.textContent = `This browser cannot run Amoebot Lab: it has no ${lacking}, or has it switched off.
Try a current Firefox, Chrome or Safari, or the desktop program.`;
} else {
  message.textContent = "Loading…";
  globalThis.amoebotPage = page;
  try {
    const [{ default: start }, program] = await Promise.all([import("./amoebot-lab.js"), fetchProgram(), takeLeftWork(), checkPixels()]);
    await start({ module_or_path: program });
    // Only now, so that it finds the program in the browser's cache. Without it the site needs the network, and no more.
    navigator.serviceWorker?.register("offline.js").catch(() => {});
  } catch (error) {
    page.fail(error.message);
  }
}
