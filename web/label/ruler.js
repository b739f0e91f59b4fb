// A ruler along one side of a label, with millimetres on its outer edge and dots on its inner.

import { h } from "../lib/dom.js";

const NUMBER_EVERY_PIXELS = 44;
const TICK_EVERY_PIXELS = 4;
const THICKNESS = 34;

/**
 * The smallest of 1, 2, 5, 10, 20 and so on that is at least this.
 * @param {number} least
 */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  return power * ([1, 2, 5].find((factor) => power * factor >= least) ?? 10);
}

export class Ruler {
  #vertical;

  /** @param {boolean} vertical */
  constructor(vertical) {
    this.#vertical = vertical;
    this.element = h("canvas", {
      class: `ruler ${vertical ? "left" : "top"}`,
      "aria-hidden": "true",
    });
  }

  /**
   * @param {object} place
   * @param {number} place.origin Where the label starts, in pixels along the ruler
   * @param {number} place.dots Its length
   * @param {number} place.zoom Pixels per dot
   * @param {number} place.dotsPerMm
   * @param {[number, number] | null} place.span Dots to shade: the first, and how many
   */
  draw({ origin, dots, zoom, dotsPerMm, span }) {
    const canvas = this.element;
    const pen = canvas.getContext("2d");
    if (!pen) return;
    const length = this.#vertical ? canvas.clientHeight : canvas.clientWidth;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    const style = getComputedStyle(canvas);
    /** @type {(along: number, across: number, long: number, wide: number) => void} */
    const bar = (along, across, long, wide) =>
      this.#vertical
        ? pen.fillRect(across, along, wide, long)
        : pen.fillRect(along, across, long, wide);

    pen.fillStyle = style.outlineColor;
    if (span) bar(origin + span[0] * zoom, 0, Math.max(1, span[1] * zoom), THICKNESS);
    pen.fillStyle = style.color;
    pen.font = `9px ${style.fontFamily}`;
    for (const [unit, edge] of [
      [dotsPerMm, THICKNESS / 2],
      [1, THICKNESS],
    ]) {
      const pitch = unit * zoom;
      const numbered = roundStep(NUMBER_EVERY_PIXELS / pitch);
      const steps = [10, 5, 2, 1].map((parts) => numbered / parts);
      const step =
        steps.find((each) => Number.isInteger(each) && each * pitch >= TICK_EVERY_PIXELS) ??
        numbered;
      const first = Math.max(0, Math.floor(-origin / pitch / numbered) * numbered);
      for (
        let value = first;
        value * unit <= dots && origin + value * pitch < length;
        value += step
      ) {
        const along = Math.round(origin + value * pitch);
        const tick = value % numbered === 0 ? 12 : 3;
        pen.globalAlpha = 0.45;
        bar(along, edge - tick, 1, tick);
        pen.globalAlpha = 1;
        if (value % numbered === 0) this.#write(pen, String(value), along + 3, edge - 5);
      }
    }
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {string} text
   * @param {number} along
   * @param {number} across
   */
  #write(pen, text, along, across) {
    pen.save();
    if (this.#vertical) {
      pen.rotate(-Math.PI / 2);
      pen.textAlign = "right";
    }
    pen.fillText(text, this.#vertical ? -along : along, across);
    pen.restore();
  }
}
