// A static host with the site under a sub-path, and a real Chromium to visit it.

import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";
import { chromium } from "playwright-core";

const PATH = "/courses/amoebot/";
// Like a plain host, it does not know WebAssembly.
const TYPES = { ".html": "text/html", ".js": "text/javascript" };

const server = createServer(async (request, response) => {
  const path = request.url.split("?")[0];
  const name = path === PATH ? "index.html" : basename(path);
  const body = path.startsWith(PATH) && (await readFile(join(import.meta.dirname, "../../target/web", name)).catch(() => {}));
  response.writeHead(body ? 200 : 404, { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream" });
  response.end(body || "");
});
await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
export const site = `http://127.0.0.1:${server.address().port}${PATH}`;

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim(),
  args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-background-networking", "--disable-quic"],
});

export async function close() {
  await browser.close();
  server.close();
}

/** A new visitor, with nothing stored. Requests to anyone else, and errors in a page, go into `faults`. */
export async function visitor(test, options = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await browser.newContext({ viewport: { width: 1100, height: 720 }, permissions, ...options });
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
