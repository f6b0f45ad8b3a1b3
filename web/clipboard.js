// The clipboard, which a browser may keep from a page.

const [canvas, byHand] = ["lab", "by-hand"].map((id) => document.getElementById(id));
// The program asks in the frame after the key was pressed, and a slow machine's frames are long.
const FRESH_MS = 3000;

let lastPaste;
addEventListener("paste", (event) => {
  lastPaste = { text: event.clipboardData.getData("text/plain"), time: performance.now() };
});
addEventListener("pointerdown", () => (lastPaste = undefined));
byHand.addEventListener("close", () => canvas.focus());

/** Says whether the text is on the clipboard. If not, it is shown, to be copied by hand. */
export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const field = byHand.querySelector("textarea");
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
