// Files that the visitor gives, and those that the program hands back.

const dialog = document.getElementById("choose");
// Safari may forget the choice in an input that is not in the document.
const input = dialog.querySelector("input");
// One byte more than the program reads, so that it refuses a larger file in its own words.
const MOST_BYTES = (64 << 20) + 1;
// A download never stands in for a file of its name that the visitor has given.
const [given, downloaded] = [new Map(), new Map()];

/** Gives the name of the one to open: the lesson, which may need the others as its scenes, or else the first. */
export async function receive([...files]) {
  for (const file of files) given.set(file.name, new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer()));
  const isLesson = ({ name }) => /\bstops\s*:/.test(new TextDecoder().decode(given.get(name)));
  const name = (files.find(isLesson) ?? files[0])?.name;
  // A bare word would be taken for the name of a built-in scene.
  return name && (name.includes(".") ? name : `./${name}`);
}

export function file(path) {
  const name = path.replace(/^(\.\/)+/, "");
  return given.get(name) ?? downloaded.get(name);
}

export function download(name, bytes) {
  // The bytes are a view of the program's memory.
  downloaded.set(name, bytes.slice());
  const href = URL.createObjectURL(new Blob([downloaded.get(name)]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function pick(then) {
  input.value = "";
  input.onchange = () => {
    dialog.close();
    receive(input.files).then(then);
  };
  try {
    input.showPicker();
  } catch {
    // The program asks a frame after the tap, which is too late for some browsers. A second tap does it.
    dialog.showModal();
  }
}
