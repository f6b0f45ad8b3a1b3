// A touch screen's keyboard, which opens only for a real field. A hidden one passes what is typed on to the canvas.

const [canvas, field] = ["lab", "keys"].map((id) => document.getElementById(id));
// Backspace says nothing in an empty field.
const FILLING = " ".repeat(8);

let [isTyping, wasTouched, passedOn] = [false, false, ""];

function refill() {
  field.value = passedOn = FILLING;
}

function moveFocus() {
  if (isTyping && wasTouched && document.activeElement === canvas) {
    refill();
    field.focus();
  } else if (!isTyping && document.activeElement === field) {
    canvas.focus({ preventScroll: true });
  }
}

export function followTyping(now) {
  isTyping = now;
  moveFocus();
}

function press(key) {
  for (const kind of ["keydown", "keyup"]) canvas.dispatchEvent(new KeyboardEvent(kind, { key }));
}

canvas.addEventListener("pointerdown", (event) => {
  wasTouched = event.pointerType !== "mouse";
  // The browser keeps a focused field clear of the keyboard, and so the place that was touched.
  Object.assign(field.style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
});
// iOS opens its keyboard only during a tap.
canvas.addEventListener("click", moveFocus);
// The program would take this for the end of the typing.
addEventListener("blur", (event) => event.relatedTarget === field && event.stopPropagation(), { capture: true });
// The program hears of a paste itself.
field.addEventListener("paste", (event) => event.preventDefault());

for (const kind of ["keydown", "keyup"]) {
  field.addEventListener(kind, (event) => {
    if (event.isComposing || ["Unidentified", "Process", "Dead"].includes(event.key)) return;
    // The clipboard's keys must reach the browser too.
    const isClipboard = (event.ctrlKey || event.metaKey) && [..."cvx"].includes(event.key.toLowerCase());
    if (!isClipboard) event.preventDefault();
    canvas.dispatchEvent(new KeyboardEvent(kind, event));
    refill();
  });
}

// Many keyboards name no keys, and rewrite the word as it grows.
field.addEventListener("input", (event) => {
  const [old, now] = [[...passedOn], [...field.value]];
  let same = 0;
  while (same < old.length && old[same] === now[same]) same += 1;
  old.slice(same).forEach(() => press("Backspace"));
  now.slice(same).forEach(press);
  passedOn = field.value;
  if (!event.isComposing && now.length < FILLING.length) refill();
});
