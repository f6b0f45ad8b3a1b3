// The site as a phone has it: by touch, with no network, hidden, and inside a course page.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { close, open, press, rest, shoot, status, visitor } from "./browser.js";
import { host, site } from "./host.js";

const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
const [MENU, DRAW, DONE, CLEAR, END] = [[40, 27], [186, 27], [38, 817], [104, 817], [345, 817]];

after(close);

/** Each moment is the places of all the fingers. */
async function gesture(page, ...moments) {
  const screen = await page.context().newCDPSession(page);
  // A finger does not wait for the page. If it did, a slow frame would make any touch a long one.
  const sent = [];
  for (const [place, fingers] of moments.entries()) {
    const touchPoints = fingers.map(([x, y], id) => ({ x, y, id }));
    sent.push(screen.send("Input.dispatchTouchEvent", { type: place ? "touchMove" : "touchStart", touchPoints }));
    await sleep(place ? 300 : 60);
  }
  await Promise.all([...sent, screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] })]);
  await rest(page);
  await rest(page);
}

async function tap(page, ...places) {
  for (const place of places) await gesture(page, [place]);
}

const said = (page, words) => page.locator("#speech").filter({ hasText: words }).waitFor({ state: "attached" });

for (const deviceScaleFactor of [2, 3]) {
  test(`fingers draw and elect at pixel ratio ${deviceScaleFactor}`, async (t) => {
    const page = await open(await visitor(t, { ...PHONE, deviceScaleFactor }), site, /Figure 1/);
    await tap(page, DRAW, CLEAR, [195, 370]);
    await status(page, /1 particle. Drawing/);
    await gesture(page, [[241, 370]], [[287, 370]], [[333, 370]]);
    await status(page, /4 particles. Drawing/);
    await gesture(page, [[150, 250], [240, 250]], [[130, 250], [260, 250]], [[110, 250], [280, 250]]);
    assert.match(await status(page, /Drawing/), /4 particles/, "a pinch draws nothing");
    await tap(page, DONE, END);
    await status(page, /silent, 1 leader/);
    await shoot(page, `phone-${deviceScaleFactor}`);
  });
}

test("a page that has been touched comes to rest", async (t) => {
  const page = await open(await visitor(t, PHONE), site, /Figure 1/);
  await page.evaluate(() => {
    const ask = requestAnimationFrame;
    window.requestAnimationFrame = (draw) => {
      window.lastFrame = performance.now();
      return ask(draw);
    };
  });
  await tap(page, MENU);
  await page.waitForFunction(() => performance.now() - window.lastFrame > 2000, null, { polling: 200 });
});

test("a touch screen's keyboard types in a field", async (t) => {
  const context = await visitor(t, PHONE);
  const page = await open(context, site, /Figure 1/);
  await tap(page, MENU);
  await press(page, "Escape", "Alt+l");
  await page.locator("#keys:focus").waitFor({ state: "attached" });
  // As on Android: no keys, and a word that is rewritten.
  const keyboard = await context.newCDPSession(page);
  for (const text of ["1", "19"]) await keyboard.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });
  await keyboard.send("Input.insertText", { text: "12" });
  await press(page, "3", "Enter");
  await status(page, /Step 123,/);
  await page.locator("#lab:focus").waitFor();
});

test("work outlasts lost graphics, and a hidden page that is ended without warning", async (t) => {
  const context = await visitor(t, PHONE);
  const page = await open(context, site, /Figure 1/);
  await tap(page, DRAW, CLEAR, [195, 370]);
  await status(page, /1 particle. Drawing/);
  const lose = () => document.getElementById("lab").getContext("webgl2").getExtension("WEBGL_lose_context").loseContext();
  await Promise.all([page.waitForEvent("load"), page.evaluate(lose)]);
  await status(page, /1 particle. Drawing/);
  await rest(page);
  await tap(page, [241, 370]);
  await status(page, /2 particles. Drawing/);

  await page.evaluate(() => {
    Object.defineProperty(document, "hidden", { value: true });
    document.dispatchEvent(new Event("visibilitychange", { bubbles: true }));
    addEventListener("pagehide", (event) => event.stopImmediatePropagation(), true);
  });
  const beside = await open(context, site, /particles/);
  assert.match(await status(beside, /particles/), /Figure 1/, "a page that lives keeps its own work");
  await Promise.all([beside.close(), page.close()]);
  await open(context, site, /2 particles. Drawing/);
});

test("the site opens with no network, and a new release still reaches it", async (t) => {
  t.after(() => Object.assign(host, { isDown: false, rewrite: undefined }));
  const context = await visitor(t, { serviceWorkers: "allow" });
  const page = await open(context, site, /Figure 1/);
  const release = () => page.locator("#loader").getAttribute("data-release");
  async function reload(isDown) {
    host.isDown = isDown;
    await page.reload();
    await status(page, /Figure 1/);
    return release();
  }
  async function isKept(digest) {
    const isOnly = async (digest) => (await navigator.serviceWorker.ready) && (await caches.keys()).every((name) => name.endsWith(digest));
    for (let tries = 0; !(await page.evaluate(isOnly, digest)); tries += 1) {
      assert.ok(tries < 100, "an old release is still kept");
      await rest(page);
    }
    await rest(page);
  }
  const first = await release();
  await isKept(first);
  assert.equal(await reload(true), first);
  host.rewrite = (text) => text.replace(first, "newer");
  assert.equal(await reload(false), "newer");
  await isKept("newer");
  assert.equal(await reload(true), "newer");
});

test("an embedded view lets its page scroll, and lets Tab out", async (t) => {
  const page = await (await visitor(t)).newPage();
  await page.route(`${site}course`, (route) => {
    const body = `<button>Before</button><iframe src="./?embed" width="900" height="600"></iframe><div style="height: 4000px">`;
    return route.fulfill({ contentType: "text/html", body });
  });
  await page.goto(`${site}course`);
  await status(page.frameLocator("iframe"), /Figure 1/);
  await page.mouse.click(200, 60, { delay: 90 });
  await press(page, "Shift+Tab");
  await page.locator("button:focus").waitFor();
  await page.mouse.wheel(0, 300);
  await page.waitForFunction(() => scrollY > 0);
});

test("a screen reader hears the caption, the cursor and the focus", async (t) => {
  const page = await open(await visitor(t), site, /Figure 1/);
  await said(page, /Two groups, joined/);
  await press(page, "Tab");
  await said(page, /\(\d+, \d+\): particle.* edge\./);
  await press(page, "Tab");
  await said(page, /Menu: button/);
});
