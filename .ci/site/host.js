// A static host with the site under a sub-path, and the desktop program to compare it to.

import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";

const PATH = "/courses/amoebot/";
// Like a plain host, it does not know WebAssembly.
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".svg": "image/svg+xml" };

export const ours = (path) => join(import.meta.dirname, "../..", path);
export const desktop = (...words) => JSON.parse(execFileSync(process.env.PROGRAM, [...words, "--json"]));

/** A test may take the host down, or have it change the text of what it serves. */
export const host = { isDown: false, rewrite: undefined };

const server = createServer(async (request, response) => {
  if (host.isDown) return request.destroy();
  const path = request.url.split("?")[0];
  const name = path === PATH ? "index.html" : basename(path);
  const type = TYPES[extname(name)];
  const body = path.startsWith(PATH) && (await readFile(ours(`target/web/${name}`)).catch(() => {}));
  response.writeHead(body ? 200 : 404, { "Content-Type": type ?? "application/octet-stream" });
  response.end(body && type && host.rewrite ? host.rewrite(body.toString()) : body || "");
});
await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
server.unref();
export const site = `http://127.0.0.1:${server.address().port}${PATH}`;
