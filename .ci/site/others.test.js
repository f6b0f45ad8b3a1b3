// The site's main path in a real Firefox and a real WebKit, each in a window, through its WebDriver.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { Builder, By, Key } from "selenium-webdriver";
import { findFreePort } from "selenium-webdriver/net/portprober.js";
import { desktop, ours, site } from "./host.js";

const folder = mkdtempSync(join(tmpdir(), "amoebot-others-"));
after(() => rmSync(folder, { recursive: true }));

const BROWSERS = {
  Firefox: {
    driver: "geckodriver",
    capabilities: {
      browserName: "firefox",
      "moz:firefoxOptions": {
        binary: process.env.FIREFOX ?? execFileSync("which", ["firefox-esr"]).toString().trim(),
        prefs: { "webgl.force-enabled": true, "browser.download.folderList": 2, "browser.download.dir": folder, "browser.download.alwaysOpenPanel": false },
      },
    },
  },
  WebKit: {
    driver: "WebKitWebDriver",
    capabilities: { browserName: "MiniBrowser" },
    // While other threads compile, WebKitGTK 2.50 now and then corrupts a function's locals. See docs/site.md.
    options: { JSC_useConcurrentJIT: "false", JSC_useConcurrentGC: "false" },
  },
};

async function start(t, { driver, capabilities, options }) {
  const port = await findFreePort("127.0.0.1");
  const server = spawn(driver, [`--port=${port}`], { stdio: "ignore", env: { ...process.env, ...options, HOME: folder } });
  let browser;
  t.after(async () => {
    await browser?.quit().catch(() => {});
    server.kill();
  });
  const address = `http://127.0.0.1:${port}`;
  for (let tries = 0; tries < 100 && !(await fetch(`${address}/status`).catch(() => {})); tries += 1) await sleep(200);
  browser = await new Builder().usingServer(address).withCapabilities(capabilities).build();
  await browser.manage().window().setRect({ width: 1100, height: 800 });
  return browser;
}

/** Notes what the page hands to the browser, which a driver cannot read back. Nor can it work the system's file picker. */
function listen() {
  HTMLInputElement.prototype.showPicker = () => {
    throw new DOMException("As when the tap was too long ago", "NotAllowedError");
  };
  const [link, write] = [URL.createObjectURL, navigator.clipboard.writeText];
  URL.createObjectURL = (blob) => (blob.text().then((text) => (window.saved = text)), link(blob));
  navigator.clipboard.writeText = (text) => write.call(navigator.clipboard, (window.copied = text));
}

for (const [name, kind] of Object.entries(BROWSERS)) {
  test(`${name} opens, draws, elects, edits a protocol, saves, links and reloads`, { timeout: 600_000 }, async (t) => {
    const browser = await start(t, kind);
    async function until(script, pattern) {
      let text;
      const fits = async () => pattern.test((text = (await browser.executeScript(`return ${script}`).catch(() => {})) ?? ""));
      await browser.wait(fits, 150_000, undefined, 500).catch(async () => {
        await shoot("failed");
        assert.fail(`${pattern} never came, but: ${text}. The page says: ${await browser.executeScript("return document.body.innerText")}`);
      });
      await sleep(1200);
      return text;
    }
    const status = (pattern) => until("document.getElementById('status').textContent", pattern);
    async function press(...chords) {
      for (const chord of chords.map((keys) => [keys].flat())) {
        const actions = chord.reduce((so, key) => so.keyDown(key).pause(80), browser.actions());
        await chord.reduceRight((so, key) => so.keyUp(key), actions).perform();
        await sleep(1200);
      }
    }
    async function click(x, y) {
      await browser.actions().move({ x, y }).pause(300).press().pause(90).release().perform();
      await sleep(1200);
    }
    async function open(file) {
      await press([Key.CONTROL, "o"]);
      await until("String(document.getElementById('choose').open)", /true/);
      await browser.findElement(By.css("input[type=file]")).sendKeys(file);
    }
    const leaveUnasked = () => browser.executeScript("addEventListener('beforeunload', (event) => event.stopImmediatePropagation(), true)");
    async function shoot(what) {
      const path = join(process.env.SCREENSHOTS ?? folder, `${name}-${what}.png`);
      writeFileSync(path, await browser.takeScreenshot(), "base64");
    }

    await browser.get(site);
    await status(/Figure 1/);
    await browser.executeScript(listen);
    // With no window manager, only a click gives the window the keys.
    await click(20, 100);
    await press(Key.END);
    await status(new RegExp(`silent, 1 leader, digest ${desktop("run", "figure-1").digest}`));

    await press([Key.ALT, "n"]);
    const height = await browser.executeScript("return innerHeight");
    for (const x of [384, 460]) await click(x, Math.round(height / 2));
    await status(/2 particles. Drawing/);
    await press([Key.SHIFT, "d"], Key.END);
    const end = await status(/silent, 1 leader/);
    await shoot("elected");

    await press([Key.SHIFT, "l"], Key.ENTER);
    const link = await until("window.copied", /#amoebot/);
    assert.ok(end.includes(desktop("replay", link).digest));
    await browser.executeScript("document.getElementById('by-hand').close()");
    await press([Key.CONTROL, "s"]);
    writeFileSync(join(folder, "saved.ron"), await until("window.saved", /particles/));
    assert.equal(desktop("info", join(folder, "saved.ron")).particles.length, 2);

    const tree = readFileSync(ours("assets/protocols/tree.rhai"), "utf8");
    writeFileSync(join(folder, "mine.rhai"), `${tree.replace('me.role = "follower"', "me.role = other()")}\nfn other() { "follower" }`);
    await open(join(folder, "mine.rhai"));
    await sleep(3000);
    await press(Key.END);
    await status(new RegExp(`digest ${desktop("run", join(folder, "saved.ron"), "--protocol", join(folder, "mine.rhai")).digest}`));
    await click(900, 300);
    await press([Key.CONTROL, Key.END]);
    for (const key of [...Array(11).fill(Key.BACK_SPACE), ...'leader" }']) await browser.actions().sendKeys(key).pause(150).perform();
    await press([Key.CONTROL, Key.ENTER]);
    const edited = await status(/2 leaders/);
    await shoot("edited");

    await leaveUnasked();
    await browser.navigate().refresh();
    assert.equal(await status(/leaders/), edited);

    await leaveUnasked();
    await browser.get(link.replace("#", "?anew#"));
    assert.equal(await status(/silent/), end);
  });
}
