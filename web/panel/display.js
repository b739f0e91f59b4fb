// The printer's display: its state, its counts and what is left of its supplies.

import { catalog } from "../lib/api.js";
import { h, setText } from "../lib/dom.js";
import { capital, count, length, number, words } from "../lib/format.js";

/** @import { Status } from "../lib/types.js" */

/**
 * Such as "Ready", or the fault that holds the printer.
 * @param {Status} status
 */
export function stateName({ state, stopped_by }) {
  return state === "error" && stopped_by.length > 0 ? words(stopped_by[0]) : capital(state);
}

/** @param {Status} status */
export function hasRibbon({ model }) {
  return catalog.models.find(({ name }) => name === model)?.ribbon ?? true;
}

/** @param {string} name */
function reading(name) {
  const value = h("dd", { "data-reading": name });
  const bar = h("progress", { "aria-label": name, hidden: true });
  const element = h("div", "reading", h("dt", {}, name), value, bar);
  return {
    element,
    /**
     * @param {string | null} text Null if the printer has no such thing
     * @param {number} [share] Of the whole, if that is known
     * @param {boolean} [low]
     */
    set(text, share = NaN, low = false) {
      element.hidden = text === null;
      element.classList.toggle("low", low);
      setText(value, text ?? "");
      bar.hidden = !Number.isFinite(share);
      if (!bar.hidden) bar.value = share;
    },
  };
}

/**
 * What is left of the roll, in words and as a share.
 * @param {Status} status
 * @returns {[string, number]}
 */
function roll({ media, faults, supplies: { labels, media_mm } }) {
  if (faults.includes("paper-out")) return ["Empty", NaN];
  if (labels === null && media_mm === null) return ["Endless", NaN];
  const full = Number(media.match(/labels=(\d+)/)?.[1]);
  if (labels !== null && !media.startsWith("continuous"))
    return [count(labels, "label"), labels / full];
  return [length(media_mm ?? 0), (media_mm ?? 0) / (full * Number(media.match(/x([\d.]+)/)?.[1]))];
}

export function display() {
  const lamp = h("span", "lamp");
  const state = h("strong", { role: "status" });
  const model = h("span", "dim");
  const [printed, left, paper, ribbon, battery] = [
    "Printed",
    "Left to print",
    "Roll",
    "Ribbon",
    "Battery",
  ].map(reading);
  const element = h(
    "div",
    "display",
    h("div", "state", lamp, state),
    model,
    h("dl", "counts", printed.element, left.element),
    h("dl", "supplies", paper.element, ribbon.element, battery.element),
  );
  /** @param {Status} status */
  const update = (status) => {
    const { supplies, faults } = status;
    const { ribbon_mm, battery_percent } = supplies;
    element.dataset.state = lamp.dataset.state = status.state;
    setText(state, stateName(status));
    setText(
      model,
      `${status.model} · ${status.language.toUpperCase()}${status.auto ? " · auto" : ""}`,
    );
    printed.set(number(status.labels_printed));
    left.set(status.labels_pending === null ? "Endless" : number(status.labels_pending));
    paper.set(...roll(status), supplies.paper_low || faults.includes("paper-out"));
    const ribbonOut = faults.includes("ribbon-out");
    ribbon.set(
      !hasRibbon(status)
        ? null
        : ribbonOut
          ? "Used up"
          : ribbon_mm === null
            ? "Endless"
            : length(ribbon_mm),
      NaN,
      ribbonOut,
    );
    battery.set(
      battery_percent === null ? null : `${battery_percent}%`,
      (battery_percent ?? NaN) / 100,
      faults.includes("battery-low"),
    );
  };
  return { element, update };
}
