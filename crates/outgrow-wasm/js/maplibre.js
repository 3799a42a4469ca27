// Solved labels on a MapLibre map, in the layers of the command's `--style`.
//
// The layers decide what is drawn at each zoom. The source holds only the labels near the view, so
// MapLibre's work follows the size of the screen and not that of the data.

import { OutgrowError } from "./error.js";
import { locate } from "./files.js";
import { run } from "./job.js";
import { LabelIndex } from "./label-index.js";

/** @import { GeoJSONSource, Map as MapLibreMap } from "maplibre-gl" */
/** @import { FontSource, LabelOptions } from "./options.js" */
/** @import { Data } from "./table.js" */

/**
 * @typedef {object} OwnMapOptions
 * @property {string | readonly string[]} [properties] The columns that features carry, or `"none"`. Default: all.
 * @property {string} [attribution] A credit for the data, as plain text.
 * @property {string | readonly string[]} [sum] With `radius`, columns to total over the places that each disk stands for.
 * @property {string} [glyphUrl] Glyph ranges of the measured fonts, for GL JS before 6.7 on a style that has no `glyphs`.
 */

/** @typedef {Omit<LabelOptions, "canvasFont"> & OwnMapOptions} MapOptions */

/**
 * @typedef {object} Look
 * @property {string} [source] The source's id, with which the layers' ids start. Default: `"outgrow"`.
 * @property {string} [beforeId] The layer below which they go.
 * @property {Record<string, unknown>} [paint] `text-…` properties for texts, `icon-…` for dots, and `circle-…` for disks.
 *   `circle-color` and `circle-opacity` serve dots too.
 */

/**
 * @typedef {object} Solved
 * @property {LabelIndex} [index]
 * @property {any} style With the image of its dot as `dot`.
 * @property {FontSource[]} fonts
 * @property {(numbers: number[]) => any[] | Promise<any[]>} features Those within bounds, from one zoom to another.
 */

/** How far the source reaches beyond the view: in zooms, and in halves of the view's sides. */
const REACH = 1;

/**
 * Solves the labels, and adds their source, layers and fonts to a map, once its style has loaded.
 * @param {MapLibreMap} map
 * @param {Data} data
 * @param {MapOptions} [options]
 * @param {Look} [look]
 */
export async function addLabels(map, data, options = {}, look = {}) {
  return showLabels(map, await solveLabels(data, options), look, options);
}

/**
 * The second half of `addLabels`, for labels that `solveLabels` has solved, perhaps in a worker.
 * @param {MapLibreMap} map
 * @param {Solved} solved
 * @param {Look} [look]
 * @param {MapOptions} [options] For `setData`.
 */
export async function showLabels(map, solved, look = {}, options = {}) {
  if (!map.getStyle()) await map.once("style.load");
  return new MapLabels(map, solved, options, look);
}

/** Labels that `addLabels` has put on a map. They come back after a change of style. */
export class MapLabels {
  #map;
  #solved;
  #options;
  #look;
  /** @type {Map<string, string>} The JSON of each layer on the map, by id. */
  #layers = new Map();
  /** @type {Map<FontSource, string>} */
  #blobs = new Map();
  /** @type {number[]} The bounds and zooms within which the view may move before the source is renewed. */
  #slack = [];
  #turn = 0;
  #asked = 0;
  #isRemoved = false;

  /**
   * @param {MapLibreMap} map
   * @param {Solved} solved
   * @param {MapOptions} options
   * @param {Look} look
   */
  constructor(map, solved, options, look) {
    this.#map = map;
    this.#solved = solved;
    this.#options = options;
    this.#look = look;
    /** The id of the source. A feature's id is its row. */
    this.source = look.source ?? "outgrow";
    if (map.getSource(this.source)) {
      throw new OutgrowError("usage", `the map has a source "${this.source}" already; \`source\` gives another id`);
    }
    this.#draw();
    map.on("move", this.#follow);
    map.on("style.load", this.#draw);
  }

  /** The index of the labels that are on the map now. */
  get index() {
    return /** @type {LabelIndex} */ (this.#solved.index);
  }

  /** The ids of the layers now, for `queryRenderedFeatures`. */
  get layers() {
    return [...this.#layers.keys()];
  }

  /**
   * Solves other data and shows it. If that fails the map stays as it is, and of calls that overlap the last wins.
   * @param {Data} data
   * @param {MapOptions} [changes] To the options that `addLabels` was given.
   */
  async setData(data, changes) {
    const turn = ++this.#turn;
    const solved = await solveLabels(data, { ...this.#options, ...changes });
    if (turn === this.#turn) this.show(solved);
  }

  /**
   * Shows other labels that `solveLabels` has solved.
   * @param {Solved} solved
   */
  show(solved) {
    this.#turn++;
    if (this.#isRemoved) return;
    this.#solved = solved;
    // A style that is still loading gets the labels when it is done.
    if (this.#map.getStyle()) this.#draw();
  }

  /** Takes the labels off the map. */
  remove() {
    const map = this.#map;
    if (this.#isRemoved) return;
    this.#isRemoved = true;
    map.off("move", this.#follow);
    map.off("style.load", this.#draw);
    this.#setLayers([]);
    if (map.getSource(this.source)) map.removeSource(this.source);
    if (map.getStyle()) this.#setFonts({});
  }

  #draw = () => {
    const [map, { sources, layers, glyphs, dot, "font-faces": faces = {} }] = [this.#map, this.#solved.style];
    this.#setFonts(faces);
    if (glyphs && !map.getGlyphs()) map.setGlyphs(glyphs);
    if (!map.hasImage(dot.name)) map.addImage(dot.name, { width: dot.side, height: dot.side, data: dot.pixels }, { sdf: true });
    if (!this.#source()) map.addSource(this.source, { ...Object.values(sources)[0], data: collection([]) });
    this.#setLayers(layers);
    this.#fill();
  };

  #follow = () => {
    const [now, slack] = [this.#surroundings(0), this.#slack];
    const isInside = [0, 1, 4].every((at) => now[at] >= slack[at]) && [2, 3, 5].every((at) => now[at] <= slack[at]);
    if (!isInside) this.#fill();
  };

  #source() {
    return /** @type {GeoJSONSource | undefined} */ (this.#map.getSource(this.source));
  }

  /** Gives the source the features near the view. Of answers that overlap, the last wins. */
  async #fill() {
    this.#slack = this.#surroundings(REACH / 2);
    const turn = ++this.#asked;
    const features = await this.#solved.features(this.#surroundings(REACH));
    if (turn === this.#asked && !this.#isRemoved) this.#source()?.setData(collection(features));
  }

  /**
   * West, south, east, north, and the first and last zoom.
   * @param {number} reach
   */
  #surroundings(reach) {
    const [[west, south], [east, north]] = this.#map.getBounds().toArray();
    const [x, y, zoom] = [(reach * (east - west)) / 2, (reach * (north - south)) / 2, this.#map.getZoom()];
    return [west - x, south - y, east + x, north + y, zoom - reach, zoom + reach];
  }

  /** @param {any[]} layers Those that the map has already stay as they are. */
  #setLayers(layers) {
    const [map, { paint = {}, beforeId }] = [this.#map, this.#look];
    const wishes = Object.entries({ "icon-color": paint["circle-color"], "icon-opacity": paint["circle-opacity"], ...paint });
    const dressed = layers.map((layer) => {
      const own = wishes.filter(([name, value]) => value !== undefined && name.startsWith("circle-") === (layer.type === "circle"));
      return { ...layer, id: `${this.source}-${layer.id}`, source: this.source, paint: { ...layer.paint, ...Object.fromEntries(own) } };
    });
    const wanted = new Map(dressed.map((layer) => [layer.id, JSON.stringify(layer)]));
    // New layers join the old ones, below whatever has been added since.
    const order = this.#layers.size > 0 && map.getStyle() ? map.getLayersOrder() : [];
    const last = order.findLastIndex((id) => this.#layers.has(id));
    const above = last >= 0 ? order[last + 1] : beforeId;
    for (const [id, json] of this.#layers) {
      if (wanted.get(id) !== json && map.getLayer(id)) map.removeLayer(id);
    }
    for (const layer of dressed) {
      if (!map.getLayer(layer.id)) map.addLayer(layer, above && map.getLayer(above) ? above : undefined);
    }
    this.#layers = wanted;
  }

  /**
   * Declares the measured fonts before any others of their name. MapLibre loads each when it first draws in it.
   * @param {Record<string, { url: string }[]>} faces Each `url` is a font's place in the stack.
   */
  #setFonts(faces) {
    // Older versions have only the fonts of the style's `glyphs`.
    if (!this.#map.getFontFaces) return;
    const old = this.#blobs;
    this.#blobs = new Map();
    /** @param {FontSource} font */
    const urlOf = (font) => {
      if (typeof font === "string" || font instanceof URL) return new URL(font, document.baseURI).href;
      const url = this.#blobs.get(font) ?? old.get(font) ?? URL.createObjectURL(new Blob([/** @type {BlobPart} */ (font)]));
      this.#blobs.set(font, url);
      return url;
    };
    const stack = [...this.#solved.fonts, locate("NotoSans-Regular.ttf")];
    /** @type {Record<string, any>} */
    const declared = this.#map.getFontFaces() ?? {};
    const merged = { ...declared };
    /** @type {(name: string, drops: (url: string) => boolean) => any[]} */
    const without = (name, drops) => [merged[name] ?? []].flat().filter((file) => !drops(file.url));
    for (const [name, files] of Object.entries(faces)) {
      const own = files.map((file) => ({ ...file, url: urlOf(/** @type {FontSource} */ (stack.at(Number(file.url)))) }));
      merged[name] = [...own, ...without(name, (url) => own.some((file) => file.url === url))];
    }
    const stale = [...old].filter(([font]) => !this.#blobs.has(font)).map(([, url]) => url);
    for (const name of stale.length > 0 ? Object.keys(merged) : []) merged[name] = without(name, (url) => stale.includes(url));
    if (JSON.stringify(merged) !== JSON.stringify(declared)) this.#map.setFontFaces(merged);
    stale.forEach((url) => URL.revokeObjectURL(url));
  }
}

/**
 * @param {any[]} features
 * @returns {any}
 */
function collection(features) {
  return { type: "FeatureCollection", features };
}

/**
 * The first half of `addLabels`. It needs no map, so a worker can call it, and post the style, the fonts and the features.
 * @param {Data} data
 * @param {MapOptions & LabelOptions} [options]
 * @returns {Promise<Solved & { index: LabelIndex }>}
 */
export async function solveLabels(data, options = {}) {
  if (options?.canvasFont) throw new OutgrowError("usage", "MapLibre lays text out otherwise than a canvas; `font` takes its font file");
  const { reply, instance, table, fonts } = await run("styled_index", data, options);
  const { style, style_warning: warning, carried, dot, dot_pixels: pixels, ...rest } = reply;
  if (warning) rest.warnings.push(warning);
  const columns = /** @type {number[]} */ (carried).map((column) => table.columns[column]);
  /** @param {number[]} numbers */
  const features = (numbers) => {
    const found = instance.call("outgrow_features", [rest.handle, ...numbers]).features;
    for (const { id, properties } of found) {
      for (const { name, cell } of columns) {
        const value = cell(id);
        if (["string", "number", "boolean"].includes(typeof value) && !name.startsWith("outgrow:")) properties[name] ??= value;
      }
    }
    return found;
  };
  return { index: new LabelIndex(instance, rest), style: { ...style, dot: { ...dot, pixels } }, fonts, features };
}
