// A real Chromium to visit the site.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { site } from "./host.js";

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim(),
  args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-background-networking", "--disable-quic"],
});

export const close = () => browser.close();

/** A new visitor, with nothing stored. Requests to anyone else, and errors in a page, go into `faults`. */
export async function visitor(test, options = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await browser.newContext({ viewport: { width: 1100, height: 720 }, permissions, serviceWorkers: "block", ...options });
  const faults = [];
  context.setDefaultTimeout(150_000);
  context.on("request", (request) => request.url().startsWith(site) || faults.push(request.url()));
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("dialog", (dialog) => dialog.accept());
  test.after(async () => {
    await context.close();
    test.assert.deepEqual(faults, []);
  });
  return context;
}

/** Waits until the page's status line fits, and gives it. */
export async function status(page, pattern) {
  const line = page.locator("#status");
  await line.filter({ hasText: pattern }).waitFor({ state: "attached" }).catch(async () => {
    throw new Error(`${pattern} never came. The page says: ${await page.locator("body").innerText()}`);
  });
  return line.textContent();
}

export async function open(context, address, pattern) {
  const page = await context.newPage();
  await page.goto(address);
  await status(page, pattern);
  await rest(page);
  return page;
}

/** At a person's pace. */
export const rest = (page) => page.waitForTimeout(1200);

export async function click(page, x, y) {
  await page.mouse.click(x, y, { delay: 90 });
  await rest(page);
}

export async function press(page, ...keys) {
  for (const key of keys) {
    await page.keyboard.press(key, { delay: 60 });
    await rest(page);
  }
}

export async function shoot(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}
