// Draws the labels whose minzoom has been reached, and finds the place under the pointer.
//
// Nothing here tests for collisions: that no two labels overlap is the minzooms' doing alone.

import { clamp } from "./camera.js";
import { canvasContext } from "./dom.js";
import { FONT_FAMILY, NOBODY } from "./places.js";

/** @import { Camera } from "./camera.js" */
/** @import { Palette } from "./theme.js" */
/** @typedef {{ label: number, x: number, y: number }} Shown A label, and the pixel of its point. */

const LINE_HEIGHT = 1.2;

/** Ems from the middle of a line down to its baseline. */
const BASELINE = 0.35;

/** Pixels around a dot within which a click finds it. */
const PICK_RADIUS = 7;

export class LabelLayer {
  #context = canvasContext("labels");
  /** @type {Shown[]} */
  #shown = [];
  showsBoxes = false;
  selected = NOBODY;

  /** @param {Camera} camera */
  constructor(camera) {
    this.camera = camera;
    this.places = camera.places;
    /** How far a box can reach sideways from its point. */
    this.reach = this.places.right.reduce((most, right, i) => Math.max(most, right, -this.places.left[i]), 0);
  }

  resize() {
    const { canvas } = this.#context;
    canvas.width = Math.round(this.camera.width * devicePixelRatio);
    canvas.height = Math.round(this.camera.height * devicePixelRatio);
    this.#context.scale(canvas.width / this.camera.width, canvas.height / this.camera.height);
    Object.assign(this.#context, {
      textAlign: "center",
      textRendering: "geometricPrecision",
      fontKerning: "none",
      lineJoin: "round",
    });
  }

  /**
   * Returns how many different labels are in the window.
   * @param {Palette} palette
   * @param {number} settledZoom Labels that need more than this zoom are still fading in.
   */
  draw(palette, settledZoom) {
    const [context, { minzoom, group, hider, outline }] = [this.#context, this.places];
    const { zoom, width, height } = this.camera;
    context.clearRect(0, 0, width, height);
    this.#shown = this.#findShown();
    const rival = hider[this.selected];
    let fontSize = 0;
    for (const shown of this.#shown) {
      const { label } = shown;
      const isMarked = label === this.selected || label === rival;
      const markColor = label === rival ? palette.rival : palette.accent;
      const color = isMarked ? markColor : palette.groups[group[label] % palette.groups.length];
      const age = zoom - minzoom[label];
      const fade = minzoom[label] > settledZoom ? age / (zoom - settledZoom) : 1;
      // Labels that have only just found room are paler, which gives the map its depth.
      const weight = isMarked || minzoom[label] === 0 ? 1 : clamp(0.62 + 0.19 * age, 0, 1);
      if (fontSize !== this.places.fontSize[label]) {
        fontSize = this.places.fontSize[label];
        context.font = `${fontSize}px ${FONT_FAMILY}, sans-serif`;
      }
      if (this.showsBoxes) this.#drawOutline(shown, 0.5, palette.rival, 0.6 * fade);
      if (outline === "text") this.#drawText(shown, color, palette.halo, fade, weight);
      else this.#drawOutline(shown, this.places.padding, color, fade * weight);
      if (this.#standsOff(label)) this.#drawPoint(shown, 2, color, fade * weight);
    }
    if (this.selected !== NOBODY) this.#drawSelection(palette);
    return new Set(this.#shown.map(({ label }) => label)).size;
  }

  /**
   * The label at a pixel, else the nearest dot around it, else `NOBODY`.
   * @param {number} x
   * @param {number} y
   */
  pick(x, y) {
    const { places, camera } = this;
    const hit = this.#shown.find(({ label, x: across, y: down }) => {
      const [right, below] = [x - across, y - down];
      const isBeside = right < places.left[label] || right > places.right[label];
      return !isBeside && below >= places.top[label] && below <= places.bottom[label];
    });
    if (hit) return hit.label;
    const { scale } = camera;
    let [nearest, least] = [NOBODY, PICK_RADIUS ** 2];
    for (const origin of camera.origins(0)) {
      for (let i = 0; i < places.count; i++) {
        const distance = (origin.x + places.x[i] * scale - x) ** 2 + (origin.y + places.y[i] * scale - y) ** 2;
        if (distance < least) [nearest, least] = [i, distance];
      }
    }
    return nearest;
  }

  #findShown() {
    const { x, y, minzoom, left, top, right, bottom, count } = this.places;
    const { zoom, scale, width, height } = this.camera;
    const shown = [];
    for (const origin of this.camera.origins(this.reach)) {
      for (let label = 0; label < count; label++) {
        if (minzoom[label] > zoom) continue;
        const across = origin.x + x[label] * scale;
        if (across + right[label] < 0 || across + left[label] > width) continue;
        const down = origin.y + y[label] * scale;
        if (down + bottom[label] >= 0 && down + top[label] <= height) shown.push({ label, x: across, y: down });
      }
    }
    return shown;
  }

  /**
   * The middle and size of a label's box, less `inset` on every side.
   * @param {Shown} shown
   * @param {number} inset
   */
  #box({ label, x, y }, inset) {
    const { left, top, right, bottom } = this.places;
    return {
      x: x + (left[label] + right[label]) / 2,
      y: y + (top[label] + bottom[label]) / 2,
      width: Math.max(0, right[label] - left[label] - 2 * inset),
      height: Math.max(0, bottom[label] - top[label] - 2 * inset),
    };
  }

  /**
   * Whether a label leaves its point uncovered, or has nothing to cover it with.
   * @param {number} label
   */
  #standsOff(label) {
    const { left, top, right, bottom, padding } = this.places;
    return Math.min(-left[label], -top[label], right[label], bottom[label]) < padding + 0.5;
  }

  /**
   * @param {Shown} shown
   * @param {string} color
   * @param {string} halo
   * @param {number} fade
   * @param {number} weight
   */
  #drawText(shown, color, halo, fade, weight) {
    const context = this.#context;
    const { x, y, width } = this.#box(shown, this.places.padding);
    const size = this.places.fontSize[shown.label];
    const lines = this.places.names[shown.label].split("\n");
    context.fillStyle = color;
    context.strokeStyle = halo;
    context.lineWidth = 3;
    for (const [at, line] of lines.entries()) {
      const baseline = y + size * (BASELINE + LINE_HEIGHT * (at - (lines.length - 1) / 2));
      // The width holds in characters that the font lacks, should their stand-ins be wider still.
      context.globalAlpha = 0.85 * fade;
      context.strokeText(line, x, baseline, width + 0.25);
      context.globalAlpha = weight * fade;
      context.fillText(line, x, baseline, width + 0.25);
    }
  }

  /**
   * @param {Shown} shown
   * @param {number} inset
   * @param {string} color
   * @param {number} opacity
   */
  #drawOutline(shown, inset, color, opacity) {
    const context = this.#context;
    const { x, y, width, height } = this.#box(shown, inset);
    context.beginPath();
    if (this.places.outline === "disk") context.arc(x, y, width / 2, 0, 2 * Math.PI);
    else context.rect(x - width / 2, y - height / 2, width, height);
    context.fillStyle = context.strokeStyle = color;
    context.lineWidth = 1;
    context.globalAlpha = 0.14 * opacity;
    context.fill();
    context.globalAlpha = opacity;
    context.stroke();
  }

  /**
   * @param {Shown} shown
   * @param {number} radius
   * @param {string} color
   * @param {number} opacity
   */
  #drawPoint({ x, y }, radius, color, opacity) {
    const context = this.#context;
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fillStyle = color;
    context.globalAlpha = opacity;
    context.fill();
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
      const x = camera.width / 2 + camera.eastTo(places.x[label]) * camera.scale;
      const y = camera.height / 2 + (places.y[label] - camera.y) * camera.scale;
      const isHidden = places.minzoom[label] > camera.zoom;
      this.#context.setLineDash(isHidden ? [3, 3] : []);
      this.#drawOutline({ label, x, y }, 0.5, color, 1);
      if (isHidden) {
        this.#drawPoint({ label, x, y }, 4.5, palette.halo, 1);
        this.#drawPoint({ label, x, y }, 3, color, 1);
      }
    }
    this.#context.setLineDash([]);
  }
}
