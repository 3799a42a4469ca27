// A scratch folder laid out like a user's, in which commands run and from which pages are served.

import { execFileSync, spawn } from "node:child_process";
import { on, once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";

const DOCS = join(import.meta.dirname, "../../docs");

/** @typedef {{ name: string, minzoom: number, hider: number | null, lon: number, lat: number }} Place */

/**
 * The code blocks in one section of a page of the manual, or in all of it.
 * @param {string | undefined} heading
 * @param {string} language
 */
export function samples(heading, language, page = "maps.md") {
  const sections = readFileSync(join(DOCS, page), "utf8").split(/^#+ /m);
  const section = sections.filter((text) => !heading || text.startsWith(`${heading}\n`)).join("");
  return [...section.matchAll(/^```(\w+)\n(.*?)^```/gms)].filter((block) => block[1] === language).map((block) => block[2]);
}

/** It lasts until the last test of its file has run. */
export class Workshop {
  folder = mkdtempSync(join(tmpdir(), "outgrow-maps-"));
  /** @type {import("node:child_process").ChildProcess[]} */
  #servers = [];
  /** @type {Record<string, Promise<string>>} */
  #addresses = {};

  constructor() {
    cpSync(DOCS, this.path("docs"), { recursive: true });
    symlinkSync(join(import.meta.dirname, "../inputs"), this.path("inputs"));
    symlinkSync(join(import.meta.dirname, "../../crates/outgrow-text/tests/fonts"), this.path("fonts"));
    symlinkSync(join(import.meta.dirname, "node_modules"), this.path("node_modules"));
    after(() => {
      for (const server of this.#servers) server.kill();
      rmSync(this.folder, { recursive: true });
    });
  }

  /** @param {string} name */
  path(name) {
    return join(this.folder, name);
  }

  /** @param {string} name */
  url(name) {
    return pathToFileURL(this.path(name)).href;
  }

  /**
   * @param {string} name
   * @param {string} text
   */
  write(name, text) {
    writeFileSync(this.path(name), text);
  }

  /**
   * Runs commands with `outgrow` on the path, and returns their output.
   * @param {string} script
   */
  run(script) {
    const env = { ...process.env, PATH: dirname(process.env.OUTGROW) + delimiter + process.env.PATH };
    return execFileSync("bash", ["-euc", script], { cwd: this.folder, env, encoding: "utf8", stdio: "pipe", maxBuffer: 1e9 });
  }

  /**
   * What `outgrow labels` makes of some arguments, by row.
   * @param {string} args
   * @returns {Place[]}
   */
  labels(args) {
    const { features } = JSON.parse(this.run(`outgrow labels ${args} --format geojson`));
    return features.filter(({ geometry }) => geometry).map(({ geometry, properties }) => {
      const [lon, lat] = geometry.coordinates;
      return { ...properties, lon, lat, minzoom: properties.minzoom ?? Infinity, hider: properties.hidden_by };
    });
  }

  /**
   * The address at which the server of the recipe serves a folder, on a free port of loopback.
   * @param {string} folder
   */
  serve(folder = ".") {
    return (this.#addresses[folder] ??= this.#startServer(folder));
  }

  /** @param {string} folder */
  async #startServer(folder) {
    const command = samples("Vector tiles for MapLibre", "sh")[0].trim().split("\n").at(-1);
    const [, program, ...args] = command.replace("8000", `${await freePort()}`).split(" ");
    const binary = join(import.meta.dirname, "node_modules/.bin", program);
    const server = spawn(process.execPath, ["--no-deprecation", binary, ...args], { cwd: this.path(folder), stdio: ["ignore", "pipe", "inherit"] });
    this.#servers.push(server);
    for await (const [greeting] of on(server.stdout, "data", { close: ["close"] })) {
      const address = stripVTControlCharacters(`${greeting}`).match(/http:\/\/127\.0\.0\.1:\d+/);
      if (address) return address[0];
    }
    throw new Error(`${program} did not start`);
  }
}

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}
