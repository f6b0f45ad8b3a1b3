// The built site in a real Chromium. PROGRAM names the desktop program, to which it is compared.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { click, close, open, press, rest, shoot, status, visitor } from "./browser.js";
import { desktop, ours, site } from "./host.js";

const folder = mkdtempSync(join(tmpdir(), "amoebot-site-"));

const PASTE_BUTTON = [1052, 155];
const EDITOR = [900, 400];
const CHECK_BUTTON = [776, 314];
const RANGE_BOX = [260, 429];
const DOWNLOAD_BUTTON = [222, 531];

after(async () => {
  await close();
  rmSync(folder, { recursive: true });
});

async function copyLink(page) {
  await press(page, "Shift+L", "Enter");
  return page.evaluate(() => navigator.clipboard.readText());
}

async function drop(page, name, text) {
  await page.evaluate(
    ([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      document.querySelector("canvas").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    [name, text],
  );
}

async function retype(page, text) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await click(page, ...EDITOR);
  await press(page, "Control+a", "Control+v");
}

test("a drawing is played to one leader, travels in a link, and outlasts a reload", async (t) => {
  const context = await visitor(t);
  const page = await open(context, site, /Figure 1/);
  await press(page, "Alt+n");
  for (const [x, y] of [[384, 364], [460, 364], [422, 298]]) await click(page, x, y);
  await status(page, /3 particles. Drawing/);
  await shoot(page, "drawn");
  await press(page, "Shift+D", "Space");
  const end = await status(page, /silent, 1 leader/);
  await shoot(page, "elected");

  const link = await copyLink(page);
  assert.ok(link.startsWith(`${site}#amoebot1.`), link);
  assert.ok(end.includes(desktop("replay", link).digest));
  const other = await open(context, link, /silent/);
  assert.equal(await status(other, /silent/), end);
  await other.close();
  const embedded = await open(context, link.replace("#", "?embed#"), /silent/);
  await shoot(embedded, "embedded");
  await embedded.close();

  await press(page, "t");
  await page.reload();
  assert.equal(await status(page, /silent/), end);
  assert.match(await page.title(), /^\*Untitled/);
  await rest(page);
  await shoot(page, "reloaded");
  assert.match(await page.evaluate(() => localStorage.getItem("amoebot-lab/settings.ron")), /theme: Dark/);
});

test("a reload after a link goes on from where the visitor was, in the middle of typing too", async (t) => {
  const context = await visitor(t);
  const link = await copyLink(await open(context, site, /Figure 1/));
  const page = await open(context, link, /Step 0/);
  assert.equal(page.url(), link);
  await press(page, "ArrowRight", "Shift+S", "ArrowRight");
  const then = await status(page, /Step 2,/);
  assert.equal(page.url(), site);
  await press(page, "Alt+l", "1", "2");
  await page.reload();
  assert.equal(await status(page, /Step 2,/), then);
  await rest(page);
  await press(page, "3", "Enter");
  await status(page, /Step 123,/);
});

test("a link that the browser will not copy is shown, to be copied by hand", async (t) => {
  const context = await visitor(t);
  await context.addInitScript(() => Object.assign(navigator.clipboard ?? {}, { writeText: () => Promise.reject() }));
  const page = await open(context, site, /Figure 1/);
  // At another step than any link that an earlier test has left on the clipboard.
  await press(page, "ArrowRight", "Shift+L", "Enter");
  await shoot(page, "by-hand");
  await press(page, "Control+c", "Escape", "End");
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  assert.ok(copied.startsWith(`${site}#amoebot1.`), copied);
  assert.equal(copied, await page.locator("#by-hand textarea").inputValue());
  await status(page, /silent, 1 leader/);
});

test("the Paste button and the keyboard both read the clipboard", async (t) => {
  const page = await open(await visitor(t), site, /Figure 1/);
  const put = (text) => page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await press(page, "Alt+n");
  await put("0,0\n2,0\n4,0");
  await click(page, ...PASTE_BUTTON);
  await press(page, "Enter");
  await status(page, /3 particles/);
  await put("20,10\n22,10");
  await press(page, "Control+v", "Enter");
  await status(page, /5 particles/);
});

test("a run of each protocol and scheduler replays with the desktop's digests", async (t) => {
  const page = await open(await visitor(t), site, /Figure 1/);
  const scenes = {
    "common-direction": "figure-1",
    "common-chirality": "hexagon",
    erosion: "hexagon",
    "sequential-erosion": "island",
    randomised: "pond",
    "moving-erosion": "lake",
    "form-line": "huddle",
    "form-hexagon": "fish-hook",
    "form-triangle": "fork",
    compression: "thread",
    "known-end": "figure-1",
    "boundary-trees": "pierced-hexagon",
    "sidestep-erosion": "figure-2a",
    corners: "triangle",
  };
  const file = join(folder, "run.ron");
  for (const [protocol, scene] of Object.entries(scenes)) {
    for (const scheduler of ["synchronous", "round-robin", "random", "random-subset", "starve", "newest-first"]) {
      const limit = protocol === "compression" ? ["--max-steps", "500"] : [];
      const choice = ["--protocol", protocol, "--scheduler", scheduler, "--seed", "7", ...limit];
      const { digest } = desktop("run", scene, ...choice, "--save", file, "--force");
      await drop(page, "run.ron", readFileSync(file, "utf8"));
      // A departure from the digests on the way would follow the last full stop.
      await status(page, new RegExp(`digest ${digest}\\.$`));
    }
  }
});

test("stored runs of protocol files replay with their digests", async (t) => {
  const page = await open(await visitor(t), site, /Figure 1/);
  for (const name of ["run-3-election.ron", "run-3-every-power.ron"]) {
    const file = ours(`tests/fixtures/${name}`);
    await drop(page, name, readFileSync(file, "utf8"));
    await status(page, new RegExp(`digest ${desktop("replay", file).digest}\\.$`));
  }
});

test("a protocol file is edited, outlasts a reload, and cannot bring the page down", async (t) => {
  const page = await open(await visitor(t), site, /Figure 1/);
  const tree = readFileSync(ours("assets/protocols/tree.rhai"), "utf8");
  await drop(page, "mine.rhai", tree);
  await rest(page);
  await press(page, "End");
  await status(page, /silent, 1 leader/);
  await retype(page, tree.replace('me.role = "follower"', 'me.role = "leader"'));
  await press(page, "Control+Enter");
  const edited = await status(page, /\d\d leaders/);
  await shoot(page, "edited");
  await page.reload();
  assert.equal(await status(page, /leaders/), edited);
  await rest(page);

  for (const body of ["loop {}", "let a = []; loop { a = [a]; }", "wake(me);"]) {
    await retype(page, `const STATE = #{ role: "" }; fn wake(me) { ${body} }`);
    await press(page, "Control+Enter");
    await status(page, /Step 1, .*0 leaders/);
  }
  await retype(page, tree);
  await press(page, "Control+Enter", "Escape", "End");
  await status(page, /silent, 1 leader/);
});

test("a task's failure opens, and the program outlasts a closed tab", async (t) => {
  const context = await visitor(t);
  const task = readFileSync(ours("assets/tasks/chirality.ron"), "utf8");
  const solution = readFileSync(ours("tests/solutions/chirality.rhai"), "utf8");
  async function visit() {
    const page = await open(context, site, /Figure 1/);
    await drop(page, "task.ron", task);
    await rest(page);
    await rest(page);
    return page;
  }
  const first = await visit();
  await click(first, ...CHECK_BUTTON);
  await status(first, / 2 particles\. .*silent/);
  await shoot(first, "task-failed");
  await retype(first, solution);
  await first.close();

  const second = await visit();
  await click(second, ...EDITOR);
  const [saved] = await Promise.all([second.waitForEvent("download"), press(second, "Control+s")]);
  assert.equal(readFileSync(await saved.path(), "utf8"), solution);
});

test("moves by hand outlast a reload, and replay from a link on the desktop", async (t) => {
  const page = await open(await visitor(t), site, /Figure 1/);
  const file = join(folder, "by-hand.ron");
  desktop("run", "pair", "--protocol", "by-hand", "--save", file);
  await drop(page, "by-hand.ron", readFileSync(file, "utf8"));
  await status(page, /2 particles/);
  await rest(page);
  // The East particle expands, and then the West one pushes it.
  for (const [from, to] of [[516, 631], [401, 516]]) {
    await page.mouse.move(from, 320);
    await page.mouse.down();
    await rest(page);
    await page.mouse.move(to, 320, { steps: 4 });
    await rest(page);
    await page.mouse.up();
    await rest(page);
  }
  const moved = await status(page, /Step 2,/);
  await page.reload();
  assert.equal(await status(page, /Step 2,/), moved);
  await rest(page);
  await shoot(page, "moved");
  assert.ok(moved.includes(desktop("replay", await copyLink(page)).digest));
});

test("files open by the picker, and are saved and exported as downloads", async (t) => {
  const page = await open(await visitor(t), site, /Figure 1/);
  const [picker] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Control+o")]);
  await picker.setFiles({ name: "row.csv", mimeType: "text/csv", buffer: Buffer.from("x,y\n0,0\n2,0\n4,0\n6,0\n") });
  await status(page, /4 particles/);
  const [saved] = await Promise.all([page.waitForEvent("download"), press(page, "Control+s")]);
  assert.equal(desktop("info", await saved.path()).particles.length, 4);
  await press(page, "Control+e");
  await shoot(page, "export");
  const [figure] = await Promise.all([page.waitForEvent("download"), click(page, ...DOWNLOAD_BUTTON)]);
  assert.match(readFileSync(await figure.path(), "utf8"), /<svg/);
  await press(page, "Control+e");
  await click(page, ...RANGE_BOX);
  const [frames] = await Promise.all([page.waitForEvent("download"), click(page, ...DOWNLOAD_BUTTON)]);
  assert.match(frames.suggestedFilename(), /\.zip$/);
  assert.match(readFileSync(await frames.path(), "latin1"), /-0001\.svg.*-0100\.svg/s);
});

test("a lesson finds the scene file that comes with it", async (t) => {
  const page = await open(await visitor(t), site, /Figure 1/);
  const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  const lesson = '(version: 1, title: "Mine", stops: [(run: (scene: "row.csv"), text: "A row.")])';
  const [picker] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Control+o")]);
  await picker.setFiles([file("other.csv", "0,0"), file("row.csv", "0,0\n2,0\n4,0"), file("mine.ron", lesson)]);
  await status(page, /3 particles/);
});

test("a drawing is not replaced until its download is known to have arrived", async (t) => {
  const page = await open(await visitor(t), site, /Figure 1/);
  await press(page, "Alt+n");
  await click(page, 384, 364);
  await Promise.all([page.waitForEvent("download"), press(page, "Alt+n", "Enter")]);
  await shoot(page, "arrived");
  assert.match(await status(page, /Drawing/), /1 particle\./);
  await press(page, "Enter");
  await status(page, /0 particles/);
});

test("a file that is picked opens, though the work saved on the way has its name", async (t) => {
  const page = await open(await visitor(t), site, /Figure 1/);
  await press(page, "Alt+n");
  await click(page, 384, 364);
  const [picker] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Control+o")]);
  const buffer = execFileSync(process.env.PROGRAM, ["generate", "line", "--count", "5"]);
  await picker.setFiles({ name: "untitled.ron", mimeType: "text/plain", buffer });
  await rest(page);
  const [saved] = await Promise.all([page.waitForEvent("download"), press(page, "Enter")]);
  assert.equal(saved.suggestedFilename(), "untitled.ron");
  await press(page, "Enter");
  await status(page, /5 particles/);
});

test("the page answers during work that would take hours", async (t) => {
  const page = await open(await visitor(t), site, /Figure 1/);
  const scene = execFileSync(process.env.PROGRAM, ["generate", "porous", "--count", "1000"]);
  await drop(page, "large.ron", scene.toString());
  await status(page, /1,000 particles. Step 0/);
  await press(page, "Alt+t", "ArrowRight");
  await status(page, /Step 1,/);
  await shoot(page, "busy");
});

test("a link that is cut off leaves the program working", async (t) => {
  const page = await open(await visitor(t), `${site}#amoebot1.eNpV`, /Figure 1/);
  await shoot(page, "cut-off");
  await press(page, "Escape", "End");
  await status(page, /silent, 1 leader/);
});

test("a browser with no WebGL 2 is told so", async (t) => {
  const page = await (await visitor(t)).newPage();
  await page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await page.goto(site);
  await page.getByText("it has no WebGL 2").waitFor();
});

test("a program that stops without a panic says so", async (t) => {
  const page = await open(await visitor(t), site, /Figure 1/);
  await page.evaluate(() => dispatchEvent(new ErrorEvent("error", { error: new WebAssembly.RuntimeError("Out of bounds") })));
  await page.getByText(/has stopped. Reload the page.*Out of bounds/s).waitFor();
});
