// What the browser keeps for the program: for all tabs, or for this one.

const firstLink = location.hash;
const PREFIX = "amoebot-lab/";
// A tab's own storage goes with the tab, and a phone may end a hidden one without warning. So a
// hidden page leaves a copy of its unsaved work here, under its own name, for the next visit.
const LEFT = `${PREFIX}left/`;
const name = `${LEFT}${Date.now()}-${Math.random()}`;
const isFramed = top !== self;

const storage = (lasts) => (lasts ? localStorage : sessionStorage);
// Other sites may share this one's origin, and the frames of a course page share their tab's storage.
const ownKey = (key, lasts) => `${PREFIX}${key}${lasts || !isFramed ? "" : firstLink}`;

export function stored(key, lasts) {
  try {
    return storage(lasts).getItem(ownKey(key, lasts)) ?? undefined;
  } catch {
    // Storage is switched off, which the first write will report.
    return undefined;
  }
}

/** Gives the cause if it fails. */
export function store(key, lasts, text) {
  try {
    storage(lasts).setItem(ownKey(key, lasts), text);
  } catch (error) {
    return error.message;
  }
  if (key === "unsaved") leaveCopy(document.hidden);
}

function leaveCopy(isLeaving) {
  const work = stored("unsaved", false) ?? "[]";
  try {
    if (isLeaving && !isFramed && work !== "[]") localStorage.setItem(name, work);
    else localStorage.removeItem(name);
  } catch {
    // There is no room. The tab's own copy stands.
  }
}

/** Adds what ended pages have left to this one's unsaved work. A page that lives holds a lock on its name. */
export async function takeLeftWork() {
  // An embedded view has no way to save it.
  if (isFramed || new URLSearchParams(location.search).has("embed")) return;
  try {
    const living = (await navigator.locks?.query())?.held.map((lock) => lock.name) ?? [];
    navigator.locks?.request(name, () => new Promise(() => {}));
    // Before a reload this tab had another name, whose lock may not be free yet.
    const former = stored("name", false);
    const isLeft = (key) => key.startsWith(LEFT) && (key === former || !living.includes(key));
    for (const key of Object.keys(localStorage).filter(isLeft)) {
      const texts = [stored("unsaved", false) ?? "[]", localStorage.getItem(key)].flatMap((list) => JSON.parse(list));
      if (!store("unsaved", false, JSON.stringify([...new Set(texts)]))) localStorage.removeItem(key);
    }
    store("name", false, name);
  } catch {
    // Whatever could not be taken stays where it is.
  }
}

addEventListener("visibilitychange", () => leaveCopy(document.hidden));
addEventListener("pagehide", () => leaveCopy(true));
