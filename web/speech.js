// The program's words for a screen reader, to which a canvas says nothing.

const region = document.getElementById("speech");
const lines = new Map();

/** Only a line that has changed is announced. */
export function say(channel, text) {
  if (!lines.has(channel)) lines.set(channel, region.appendChild(document.createElement("p")));
  if (lines.get(channel).textContent !== text) lines.get(channel).textContent = text;
}
