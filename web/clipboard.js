// The clipboard, which a browser may keep from a page.

const byHand = document.getElementById("by-hand");
const field = byHand.querySelector("textarea");
// The program asks in the frame after the key was pressed, and a slow machine's frames are long.
const FRESH_MS = 3000;

let lastPaste;
addEventListener("paste", (event) => {
  lastPaste = { text: event.clipboardData.getData("text/plain"), time: performance.now() };
});
addEventListener("pointerdown", () => (lastPaste = undefined));
// Safari copies only during the tap itself, which is over by the time that the program asks.
document.getElementById("copy").addEventListener("click", () => {
  field.select();
  navigator.clipboard?.writeText(field.value).then(() => byHand.close(), () => {});
});

/** Says whether the text is on the clipboard. If not, it is shown, to be copied by hand. */
export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    field.value = text;
    byHand.showModal();
    field.select();
    return false;
  }
}

/** What the keyboard has just pasted needs no permission. Gives `undefined` if the browser refuses. */
export async function paste() {
  if (lastPaste && performance.now() - lastPaste.time < FRESH_MS) return lastPaste.text;
  return navigator.clipboard?.readText().catch(() => undefined);
}
