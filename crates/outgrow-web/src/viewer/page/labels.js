// Draws the labels whose range of zooms has been reached, and finds the place under the pointer.
//
// Nothing here tests for collisions: that no two labels overlap is the minzooms' doing alone.

import { clamp } from "./camera.js";
import { canvasContext } from "./dom.js";
import { NOBODY, isShown } from "./places.js";

/** @import { Camera } from "./camera.js" */
/** @import { Palette } from "./theme.js" */
/** @typedef {{ label: number, x: number, y: number }} Shown A label, and the pixel of its point. */
/** @typedef {{ x: number, y: number, width: number, height: number }} Box Its middle and its size. */

const LINE_HEIGHT = 1.2;

/** Ems from the middle of a line down to its baseline, as in MapLibre. */
const BASELINE = 0.4;

/** @type {CanvasTextAlign[]} */
const ALIGNMENTS = ["left", "center", "right"];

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
    const { left, right, iconWidth } = this.places;
    /** How far a label can reach sideways from its point. */
    this.reach = right.reduce((most, right, i) => Math.max(most, right, -left[i], iconWidth[i] / 2), 0);
  }

  resize() {
    const { canvas } = this.#context;
    canvas.width = Math.round(this.camera.width * devicePixelRatio);
    canvas.height = Math.round(this.camera.height * devicePixelRatio);
    this.#context.scale(canvas.width / this.camera.width, canvas.height / this.camera.height);
    Object.assign(this.#context, { textRendering: "geometricPrecision", fontKerning: "none", lineJoin: "round" });
  }

  /**
   * Returns how many different labels are in the window.
   * @param {Palette} palette
   * @param {number} settledZoom Labels that need more than this zoom are still fading in.
   */
  draw(palette, settledZoom) {
    const [context, { minzoom, group, hider, outline, iconWidth, padding }] = [this.#context, this.places];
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
        context.font = `${fontSize}px ${this.places.fontFamily}`;
      }
      if (this.showsBoxes) this.#drawFrames(shown, palette.rival, 0.6 * fade);
      if (outline === "text") this.#drawText(shown, color, palette.halo, fade, weight);
      else this.#drawOutline(this.#box(shown, padding), outline === "disk", color, fade * weight);
      if (iconWidth[label] > 0) this.#drawIcon(shown, color, palette.halo, fade, weight);
      else if (this.#standsOff(label)) this.#drawPoint(shown, 2, color, fade * weight);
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
    const isHit = (/** @type {Box} */ box) => 2 * Math.abs(x - box.x) <= box.width && 2 * Math.abs(y - box.y) <= box.height;
    const hit = this.#shown.find((shown) => isHit(this.#box(shown, 0)) || isHit(this.#iconBox(shown, 0)));
    if (hit) return hit.label;
    const { scale } = camera;
    let [nearest, least] = [NOBODY, PICK_RADIUS ** 2];
    for (const origin of camera.origins(0)) {
      for (let i = 0; i < places.count; i++) {
        const distance = (origin.x + places.x[i] * scale - x) ** 2 + (origin.y + places.y[i] * scale - y) ** 2;
        if (distance < least && !places.isOff[places.group[i]] && camera.zoom < places.until[i]) [nearest, least] = [i, distance];
      }
    }
    return nearest;
  }

  #findShown() {
    const { x, y, left, top, right, bottom, iconWidth, iconHeight, group, isOff, count } = this.places;
    const { zoom, scale, width, height } = this.camera;
    const shown = [];
    for (const origin of this.camera.origins(this.reach)) {
      for (let label = 0; label < count; label++) {
        if (!isShown(this.places, label, zoom) || isOff[group[label]]) continue;
        const across = origin.x + x[label] * scale;
        if (!reaches(across, left[label], right[label], iconWidth[label], width)) continue;
        const down = origin.y + y[label] * scale;
        if (reaches(down, top[label], bottom[label], iconHeight[label], height)) shown.push({ label, x: across, y: down });
      }
    }
    return shown;
  }

  /**
   * The padded box of a label's text, less `inset` on every side.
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
   * The padded box of a label's icon, less `inset` on every side. Without an icon it has no size.
   * @param {Shown} shown
   * @param {number} inset
   */
  #iconBox({ label, x, y }, inset) {
    const { iconWidth, iconHeight, padding } = this.places;
    const margin = iconWidth[label] > 0 ? 2 * (padding - inset) : 0;
    return { x, y, width: iconWidth[label] + margin, height: iconHeight[label] + margin };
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
    const alignment = this.places.alignment[shown.label];
    const start = x + ((alignment - 1) * width) / 2;
    context.textAlign = ALIGNMENTS[alignment];
    context.fillStyle = color;
    context.strokeStyle = halo;
    context.lineWidth = 3;
    for (const [at, line] of lines.entries()) {
      const baseline = y + size * (BASELINE + LINE_HEIGHT * (at - (lines.length - 1) / 2));
      context.globalAlpha = 0.85 * fade;
      context.strokeText(line, start, baseline);
      context.globalAlpha = weight * fade;
      context.fillText(line, start, baseline);
    }
  }

  /**
   * The largest dot that fits the icon, as the style for MapLibre has it.
   * @param {Shown} shown
   * @param {string} color
   * @param {string} halo
   * @param {number} fade
   * @param {number} weight
   */
  #drawIcon(shown, color, halo, fade, weight) {
    const radius = Math.min(this.places.iconWidth[shown.label], this.places.iconHeight[shown.label]) / 2;
    this.#drawPoint(shown, radius + 1.5, halo, fade);
    this.#drawPoint(shown, radius, color, fade * weight);
  }

  /**
   * Outlines the padded parts of a label.
   * @param {Shown} shown
   * @param {string} color
   * @param {number} opacity
   */
  #drawFrames(shown, color, opacity) {
    const { outline, names, iconWidth } = this.places;
    const hasIcon = iconWidth[shown.label] > 0;
    const isIconAlone = hasIcon && outline === "text" && names[shown.label] === "";
    if (!isIconAlone) this.#drawOutline(this.#box(shown, 0.5), outline === "disk", color, opacity);
    if (hasIcon) this.#drawOutline(this.#iconBox(shown, 0.5), false, color, opacity);
  }

  /**
   * @param {Box} box
   * @param {boolean} isDisk
   * @param {string} color
   * @param {number} opacity
   */
  #drawOutline({ x, y, width, height }, isDisk, color, opacity) {
    const context = this.#context;
    context.beginPath();
    if (isDisk) context.arc(x, y, width / 2, 0, 2 * Math.PI);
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
      const isHidden = !isShown(places, label, camera.zoom);
      this.#context.setLineDash(isHidden ? [3, 3] : []);
      this.#drawFrames({ label, x, y }, color, 1);
      if (isHidden) {
        this.#drawPoint({ label, x, y }, 4.5, palette.halo, 1);
        this.#drawPoint({ label, x, y }, 3, color, 1);
      }
    }
    this.#context.setLineDash([]);
  }
}

/**
 * Whether, along one axis, a text or its icon meets a window that starts at 0.
 * @param {number} point
 * @param {number} from The text's edges, from the point.
 * @param {number} to
 * @param {number} icon
 * @param {number} window
 */
function reaches(point, from, to, icon, window) {
  return point + Math.max(to, icon / 2) >= 0 && point + Math.min(from, -icon / 2) <= window;
}
