// Draws the labels whose range of zooms has been reached, and finds the place under the pointer.
//
// Nothing here tests for collisions: that no two labels overlap is the minzooms' doing alone.

import { clamp } from "./camera.js";
import { canvasContext, fillWindow } from "./dom.js";
import { rangeOf } from "./outlines.js";
import { Pen } from "./pen.js";
import { bodyOf, holds, iconOf, meetsWindow, reachesOf, shownBody } from "./pieces.js";
import { NOBODY, isShown, isWaiting } from "./places.js";

/** @import { Camera } from "./camera.js" */
/** @import { Ink } from "./pen.js" */
/** @import { Body, Box } from "./pieces.js" */
/** @import { Palette } from "./theme.js" */
/** @typedef {{ label: number, x: number, y: number, body?: Body, icon?: Box }} Shown A label, and the pixel of its point. */

export class LabelLayer {
  #context = canvasContext("labels");
  #pen = new Pen(this.#context);
  #reaches;
  #longestReach;
  /** @type {Shown[]} */
  #shown = [];
  showsBoxes = false;
  selected = NOBODY;

  /** @param {Camera} camera */
  constructor(camera) {
    this.camera = camera;
    this.places = camera.places;
    this.#reaches = reachesOf(this.places);
    this.#longestReach = Math.max(0, rangeOf(this.#reaches)[1]);
  }

  resize() {
    this.#pen = new Pen(fillWindow(this.#context, this.camera));
  }

  /**
   * Returns how many different labels are in the window.
   * @param {Palette} palette
   * @param {number} settledZoom Pieces that need more than this zoom are still fading in.
   */
  draw(palette, settledZoom) {
    const { from, group, hider } = this.places;
    const { level, width, height } = this.camera;
    this.#context.clearRect(0, 0, width, height);
    this.#shown = this.#findShown();
    const rival = hider[this.selected];
    for (const shown of this.#shown) {
      const { label } = shown;
      const isMarked = label === this.selected || label === rival;
      const markColor = label === rival ? palette.rival : palette.accent;
      /** @type {(from: number) => Ink} */
      const inkFrom = (from) => ({
        color: isMarked ? markColor : palette.groups[group[label] % palette.groups.length],
        halo: palette.halo,
        fade: from > settledZoom ? (level - from) / (level - settledZoom) : 1,
        // Pieces that have only just found room are paler, which gives the map its depth.
        weight: isMarked || from === 0 ? 1 : clamp(0.62 + 0.19 * (level - from), 0, 1),
      });
      const ink = inkFrom(from[label]);
      if (this.showsBoxes) this.#drawFrames(shown, palette.rival, 0.6 * ink.fade);
      if (shown.body) this.#drawBody(shown, shown.body, inkFrom(shown.body.from));
      if (shown.icon) this.#pen.icon(shown, shown.icon, ink);
      else if (this.#needsPoint(shown)) this.#pen.dot(shown, 2, ink.color, ink.fade * ink.weight);
    }
    if (this.selected !== NOBODY) this.#drawSelection(palette);
    return new Set(this.#shown.map(({ label }) => label)).size;
  }

  /**
   * The label at a pixel, else the nearest dot within `radius` of it, else `NOBODY`.
   * @param {number} x
   * @param {number} y
   * @param {number} radius
   */
  pick(x, y, radius) {
    const { places, camera } = this;
    const hit = this.#shown.find((shown) => [shown.body, shown.icon].some((box) => box && holds(box, x - shown.x, y - shown.y)));
    if (hit) return hit.label;
    const { scale, level } = camera;
    let [nearest, least] = [NOBODY, radius ** 2];
    for (const origin of camera.origins(0)) {
      for (let i = 0; i < places.count; i++) {
        const distance = (origin.x + places.x[i] * scale - x) ** 2 + (origin.y + places.y[i] * scale - y) ** 2;
        if (distance >= least || places.isOff[places.group[i]]) continue;
        if (isShown(places, i, level) || isWaiting(places, i, level)) [nearest, least] = [i, distance];
      }
    }
    return nearest;
  }

  #findShown() {
    const [{ camera, places }, reaches] = [this, this.#reaches];
    const { level, scale, width, height } = camera;
    /** @type {Shown[]} */
    const shown = [];
    for (const origin of camera.origins(this.#longestReach)) {
      for (let label = 0; label < places.count; label++) {
        if (!isShown(places, label, level) || places.isOff[places.group[label]]) continue;
        const x = origin.x + places.x[label] * scale;
        const y = origin.y + places.y[label] * scale;
        if (Math.max(-x, -y, x - width, y - height) > reaches[label]) continue;
        const [body, icon] = [shownBody(camera, label), iconOf(camera, label)];
        if ([body, icon].some((box) => box && meetsWindow(box, x, y, camera))) shown.push({ label, x, y, body, icon });
      }
    }
    return shown;
  }

  /**
   * Whether a label leaves its point bare. Where others have icons, a dot would pass for one.
   * @param {Shown} shown
   */
  #needsPoint({ label, body }) {
    if (!body || this.places.hasIcons || !Number.isNaN(this.places.angle[label])) return false;
    return Math.min(body.width / 2 - Math.abs(body.x), body.height / 2 - Math.abs(body.y)) < 0.5;
  }

  /**
   * @param {Shown} shown
   * @param {Body} body
   * @param {Ink} ink
   */
  #drawBody(shown, body, ink) {
    const { outline, fontFamilies, font } = this.places;
    if (outline === "text") this.#pen.text(shown, body, fontFamilies[font[shown.label]], ink);
    else this.#pen.outline(shown, body, { isDisk: outline === "disk", margin: 0, color: ink.color, opacity: ink.fade * ink.weight });
  }

  /**
   * Outlines the padded pieces of a label.
   * @param {Shown} shown
   * @param {string} color
   * @param {number} opacity
   */
  #drawFrames(shown, color, opacity) {
    for (const box of [shown.body, shown.icon]) {
      const isDisk = box === shown.body && this.places.outline === "disk";
      if (box) this.#pen.outline(shown, box, { isDisk, margin: box.padding - 0.5, color, opacity });
    }
  }

  /**
   * Frames the selected label, dashed while it is hidden, and the label that hides it.
   * @param {Palette} palette
   */
  #drawSelection(palette) {
    const { camera, places } = this;
    /** @type {[number, string][]} */
    const marks = [[places.hider[this.selected], palette.rival], [this.selected, palette.accent]];
    for (const [label, color] of marks.filter(([label]) => label !== NOBODY)) {
      const isHidden = !isShown(places, label, camera.level);
      const body = isHidden ? bodyOf(camera, label, places.text) : shownBody(camera, label);
      const mark = { label, ...camera.pixelOf(label), body, icon: iconOf(camera, label) };
      this.#context.setLineDash(isHidden ? [3, 3] : []);
      this.#drawFrames(mark, color, 1);
      if (isHidden) {
        this.#pen.dot(mark, 4.5, palette.halo, 1);
        this.#pen.dot(mark, 3, color, 1);
      }
    }
    this.#context.setLineDash([]);
  }
}
