// Starts the playground and a browser. DIALEX names the command, and CHROMIUM the browser. With
// PLAYGROUND_FILES, the static build in that folder is served in place of the command's page.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

const MEDIA_TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

async function startCommand() {
  const command = process.env.DIALEX ?? "../../target/debug/dialex";
  const server = spawn(command, ["playground", "--port", "0", "--no-open"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  process.on("exit", () => server.kill());
  const [address] = await once(createInterface(server.stdout), "line");
  return { url: `${address}/`, stop: () => server.kill() };
}

/** Serves under a path, as most hosts of static files do. */
async function serveFiles(folder) {
  const server = createServer(async (request, response) => {
    const name =
      new URL(request.url, "http://127.0.0.1").pathname.replace("/hosted/", "") || "index.html";
    const content = await readFile(join(folder, name)).catch(() => undefined);
    response.writeHead(content ? 200 : 404, {
      "content-type": MEDIA_TYPES[extname(name)] ?? "application/octet-stream",
    });
    response.end(content);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}/hosted/`, stop: () => server.close() };
}

export async function start() {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
  const folder = process.env.PLAYGROUND_FILES;
  const { url, stop } = await (folder ? serveFiles(folder) : startCommand());
  return { browser, url, stop: () => browser.close().finally(stop) };
}

/** Waits until the page has drawn the answers to all that it has asked. */
export const settled = (page) =>
  page.locator('main:has([aria-busy="false"]):not(:has([aria-busy="true"]))').waitFor();
