// An empty folder into which the tarball is installed, as a user's project.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { after } from "node:test";

export const PACKAGE = join(import.meta.dirname, "..");

const TYPES = { ".html": "text/html; charset=utf-8", ".js": "text/javascript", ".mjs": "text/javascript", ".css": "text/css" };

/** It lasts until the last test of its file has run. `libraries` are lent from the development dependencies. */
export function makeSite(libraries = []) {
  const folder = mkdtempSync(join(tmpdir(), "outgrow-js-"));
  after(() => rmSync(folder, { recursive: true }));
  const tarball = readdirSync(PACKAGE).find((name) => name.endsWith(".tgz"));
  execFileSync("npm", ["install", "--prefix", folder, "--offline", "--no-audit", "--no-fund", join(PACKAGE, tarball)]);
  for (const name of libraries) symlinkSync(join(PACKAGE, "node_modules", name), join(folder, "node_modules", name));
  return { folder, write: (name, text) => writeFileSync(join(folder, name), text) };
}

/** Serves a folder on a free port of loopback for as long as the tests run, and returns its address. */
export async function serve(folder) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const body = await readFile(join(folder, pathname)).catch(() => null);
    const status = body ? 200 : pathname === "/favicon.ico" ? 204 : 404;
    response.writeHead(status, { "content-type": TYPES[extname(pathname)] ?? "application/octet-stream" }).end(body);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  server.on("connection", (socket) => socket.unref());
  return `http://127.0.0.1:${server.address().port}`;
}
