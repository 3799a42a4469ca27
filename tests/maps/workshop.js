// A scratch folder laid out like a user's, in which commands run and from which pages are served.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";

const DOCS = join(import.meta.dirname, "../../docs");

/** @typedef {{ name: string, minzoom: number, hider: number | null, lon: number, lat: number }} Place */

/**
 * The code blocks in one section of docs/maps.md.
 * @param {string} heading
 * @param {string} language
 */
export function samples(heading, language) {
  const sections = readFileSync(join(DOCS, "maps.md"), "utf8").split(/^#+ /m);
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  return [...section.matchAll(/^```(\w+)\n(.*?)^```/gms)].filter((block) => block[1] === language).map((block) => block[2]);
}

/** It lasts until the last test of its file has run. */
export class Workshop {
  folder = mkdtempSync(join(tmpdir(), "outgrow-maps-"));
  /** @type {import("node:child_process").ChildProcess[]} */
  #servers = [];

  constructor() {
    mkdirSync(this.path("docs"));
    cpSync(join(DOCS, "places.csv"), this.path("docs/places.csv"));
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
    return JSON.parse(this.run(`outgrow labels ${args} --format geojson`)).features.map(({ geometry, properties }) => {
      const [lon, lat] = geometry.coordinates;
      return { ...properties, lon, lat, minzoom: properties.minzoom ?? Infinity, hider: properties.hidden_by };
    });
  }

  /**
   * Starts the server of the recipe on a free port of loopback, and returns its address.
   * @param {string} folder
   */
  async serve(folder = ".") {
    const command = samples("Vector tiles for MapLibre", "sh")[0].trim().split("\n").at(-1);
    const [program, ...args] = command.replace("8000", "0").split(" ");
    const env = { ...process.env, PYTHONUNBUFFERED: "1" };
    const server = spawn(program, args, { cwd: this.path(folder), env, stdio: ["ignore", "pipe", "ignore"] });
    this.#servers.push(server);
    const [greeting] = await once(server.stdout, "data");
    return `${greeting}`.match(/http:\/\/127\.0\.0\.1:\d+/)[0];
  }
}
