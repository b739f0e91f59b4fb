// A job's source, with its diagnostics on their lines. Of a long job it shows the part of interest.

import { fill, h, reveal } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { rowText } from "./bytes.js";
import { diagnosticNote, worst } from "./diagnostics.js";
import { findRow } from "./rows.js";

/** @import { Bytes, Diagnostic } from "../lib/types.js" */
/** @import { Row } from "./rows.js" */

/**
 * @typedef {object} Options
 * @property {Bytes} bytes
 * @property {Row[]} rows
 * @property {Diagnostic[]} diagnostics
 * @property {number[]} fieldLines The lines that drew something
 * @property {(first: number, last: number) => void} point Told the lines pointed at, or 0 and 0.
 */

const ROWS_AROUND = 150;
const ROWS_MORE = 500;

export class Listing {
  element = h("div", "listing");
  /** @type {Map<number, HTMLElement>} By the index of the row. */
  #lines = new Map();
  /** @type {Map<number, Diagnostic[]>} The same; -1 has those with no row. */
  #notes = new Map();
  /** @type {HTMLElement | undefined} */
  #marked;
  #options;
  #drawing;

  /** @param {Options} options */
  constructor(options) {
    this.#options = options;
    for (const each of options.diagnostics) {
      const index = this.#indexOf(each.line);
      this.#notes.set(index, [...(this.#notes.get(index) ?? []), each]);
    }
    this.#drawing = new Set(options.fieldLines.map((line) => this.#indexOf(line)));
    this.#showAround(
      Math.max(0, this.#indexOf(options.fieldLines[0] ?? options.diagnostics[0]?.line ?? 0)),
    );
    this.element.addEventListener("pointerleave", () => options.point(0, 0));
    this.element.addEventListener("focusout", () => options.point(0, 0));
  }

  /**
   * Marks a line, or with 0 none, and scrolls to it.
   * @param {number} line
   * @param {HTMLElement} scroller
   */
  mark(line, scroller) {
    this.#marked?.classList.remove("marked");
    this.#marked = this.show(line, scroller);
    this.#marked?.classList.add("marked");
  }

  /**
   * @param {number} line
   * @param {HTMLElement} scroller
   */
  show(line, scroller) {
    const index = this.#indexOf(line);
    if (index >= 0 && !this.#lines.has(index)) this.#showAround(index);
    const element = this.#lines.get(index);
    if (element) reveal(scroller, element);
    return element;
  }

  /** @param {number} line */
  #indexOf(line) {
    const { rows } = this.#options;
    return line > 0 && line <= (rows.at(-1)?.last ?? 0) ? findRow(rows, line) : -1;
  }

  /** @param {number} index */
  #showAround(index) {
    this.#showRows(index - ROWS_AROUND, index + ROWS_AROUND);
    this.#lines.get(index)?.setAttribute("tabindex", "0");
  }

  /**
   * @param {number} low
   * @param {number} high
   */
  #showRows(low, high) {
    const { rows } = this.#options;
    const from = Math.max(0, low);
    const to = Math.min(rows.length, high);
    this.#lines = new Map(rows.slice(from, to).map((_, at) => [from + at, this.#line(from + at)]));
    /** @type {(text: string, low: number, high: number, stay: number) => HTMLElement} */
    const more = (text, newLow, newHigh, stay) => {
      const onclick = () => {
        this.#showRows(newLow, newHigh);
        this.#lines.get(stay)?.focus();
      };
      return h("button", { class: "more", onclick }, text);
    };
    this.element.style.setProperty("--digits", String(String(rows[to - 1]?.first).length));
    fill(
      this.element,
      ...(this.#notes.get(-1) ?? []).map(diagnosticNote),
      from > 0 && more(count(rows[from].first - 1, "earlier line"), from - ROWS_MORE, to, from),
      ...this.#lines.values(),
      to < rows.length &&
        more(
          count(rows[rows.length - 1].last - rows[to - 1].last, "more line"),
          from,
          to + ROWS_MORE,
          to - 1,
        ),
    );
  }

  /** @param {number} index */
  #line(index) {
    const { bytes, rows, point } = this.#options;
    const row = rows[index];
    const notes = this.#notes.get(index) ?? [];
    const element = h(
      "div",
      {
        class: `line ${notes.length > 0 ? worst(notes).severity : ""} ${this.#drawing.has(index) ? "draws" : ""}`,
        tabindex: -1,
        "data-line": row.first,
        onpointerenter: () => point(row.first, row.last),
        onfocus: () => {
          // One line at a time is a stop for the Tab key.
          for (const each of this.#lines.values()) each.tabIndex = each === element ? 0 : -1;
          point(row.first, row.last);
        },
        onkeydown: (/** @type {KeyboardEvent} */ event) => {
          const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
          if (!step) return;
          event.preventDefault();
          this.#lines.get(index + step)?.focus();
        },
      },
      h("div", "text", ...rowText(bytes, row)),
      ...notes.map(diagnosticNote),
    );
    return element;
  }
}
