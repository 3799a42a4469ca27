// The marks that labels are made of, on a canvas.

/** @import { Body, Box } from "./pieces.js" */
/** @typedef {{ x: number, y: number }} Pixel */
/** @typedef {{ color: string, halo: string, fade: number, weight: number }} Ink The halo is dimmed by `fade` alone. */

const LINE_HEIGHT = 1.2;

/** Ems from the middle of a line down to its baseline, as in MapLibre. */
const BASELINE = 0.4;

/** Pixels by which a halo stands out. */
const HALO = 1.5;

/** @type {CanvasTextAlign[]} */
const ALIGNMENTS = ["left", "center", "right"];

export class Pen {
  #context;
  /** Setting a font is slow, even the same one. */
  #font = "";

  /** @param {CanvasRenderingContext2D} context Fresh from a change of size. */
  constructor(context) {
    this.#context = Object.assign(context, { textRendering: "geometricPrecision", fontKerning: "none", lineJoin: "round" });
  }

  /**
   * @param {Pixel} point
   * @param {Body} body
   * @param {string} family
   * @param {Ink} ink
   */
  text(point, body, family, { color, halo, fade, weight }) {
    const [context, font] = [this.#context, `${body.fontSize}px ${family}`];
    if (font !== this.#font) context.font = this.#font = font;
    context.textAlign = ALIGNMENTS[body.halvesLeft];
    context.fillStyle = color;
    context.strokeStyle = halo;
    context.lineWidth = 2 * HALO;
    const lines = body.name.split("\n");
    this.#inFrameOf(point, body, (x, y) => {
      const start = x + ((body.halvesLeft - 1) * body.width) / 2;
      for (const [at, line] of lines.entries()) {
        const baseline = y + body.fontSize * (BASELINE + LINE_HEIGHT * (at - (lines.length - 1) / 2));
        context.globalAlpha = 0.85 * fade;
        context.strokeText(line, start, baseline);
        context.globalAlpha = weight * fade;
        context.fillText(line, start, baseline);
      }
    });
  }

  /**
   * The largest dot that fits the icon's box. Where that leaves room beside the point, it is the head of a pin.
   * @param {Pixel} point
   * @param {Box} box
   * @param {Ink} ink
   */
  icon(point, { x, y, width, height }, { color, halo, fade, weight }) {
    const [context, radius] = [this.#context, Math.min(width, height) / 2];
    const [right, down] = [x + Math.sign(x) * (width / 2 - radius), y + Math.sign(y) * (height / 2 - radius)];
    const [distance, toTip] = [Math.hypot(right, down), Math.atan2(-down, -right)];
    const opening = distance > radius ? Math.acos(radius / distance) : 0;
    context.beginPath();
    context.arc(point.x + right, point.y + down, radius, toTip + opening, toTip + 2 * Math.PI - opening);
    if (opening > 0) context.lineTo(point.x, point.y);
    context.closePath();
    Object.assign(context, { strokeStyle: halo, fillStyle: halo, lineWidth: 2 * HALO, globalAlpha: fade });
    context.stroke();
    context.fill();
    Object.assign(context, { fillStyle: color, globalAlpha: fade * weight });
    context.fill();
  }

  /**
   * @param {Pixel} point
   * @param {Box} box
   * @param {{ isDisk: boolean, margin: number, color: string, opacity: number }} look
   */
  outline(point, box, { isDisk, margin, color, opacity }) {
    const context = this.#context;
    const [width, height] = [box.width, box.height].map((side) => Math.max(0, side + 2 * margin));
    context.beginPath();
    this.#inFrameOf(point, box, (x, y) => {
      if (isDisk) context.arc(x, y, width / 2, 0, 2 * Math.PI);
      else context.rect(x - width / 2, y - height / 2, width, height);
    });
    Object.assign(context, { fillStyle: color, strokeStyle: color, lineWidth: 1, globalAlpha: 0.14 * opacity });
    context.fill();
    context.globalAlpha = opacity;
    context.stroke();
  }

  /**
   * @param {Pixel} point
   * @param {number} radius
   * @param {string} color
   * @param {number} opacity
   */
  dot({ x, y }, radius, color, opacity) {
    const context = Object.assign(this.#context, { fillStyle: color, globalAlpha: opacity });
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fill();
  }

  /**
   * Calls `draw` with the middle of a box, on a canvas that is turned so that the box is level.
   * @param {Pixel} point
   * @param {Box} box
   * @param {(x: number, y: number) => void} draw
   */
  #inFrameOf(point, { x, y, turn }, draw) {
    if (turn === 0) return draw(point.x + x, point.y + y);
    const context = this.#context;
    context.save();
    context.translate(point.x, point.y);
    context.rotate(turn);
    draw(x, y);
    context.restore();
  }
}
