// A text box for a job, with line numbers and with diagnostics on their lines. An edit keeps the
// job's line ends and its bytes above 127. A job with binary data is listed, and cannot be edited.

import { fill, h } from "../lib/dom.js";
import { toLatin1, toUtf8 } from "./bytes.js";
import { byLine, worst } from "./diagnostics.js";
import { Listing } from "./listing.js";
import { splitRows } from "./rows.js";

/** @import { Bytes, Diagnostic } from "../lib/types.js" */

const MOST_EDITABLE_BYTES = 512 << 10;
const encoder = new TextEncoder();

export class Editor {
  element = h("div", "editor");
  /** @type {Bytes} */
  bytes = new Uint8Array();
  #input = h("textarea", {
    "aria-label": "Job",
    wrap: "off",
    spellcheck: "false",
    autocapitalize: "off",
    placeholder: "Type a job, or drop a file here",
  });
  #numbers = h("pre", { class: "numbers", "aria-hidden": "true" });
  #notes = h("div");
  #marker = h("div", { class: "band marked", hidden: true });
  #bands = h("div", { class: "bands", "aria-hidden": "true" }, this.#notes, this.#marker);
  #scroller = h("div", "scroller");
  /** @type {Listing | null} */
  #listing = null;
  #lineEnd = "\r\n";
  #isUtf8 = true;
  #point;

  /**
   * @param {() => void} edited
   * @param {(first: number, last: number) => void} point Told the lines pointed at, or 0 and 0.
   */
  constructor(edited, point) {
    this.#point = point;
    const input = this.#input;
    input.addEventListener("input", () => {
      this.bytes = this.#encode(input.value.replaceAll("\n", this.#lineEnd));
      this.#number();
      edited();
    });
    input.addEventListener("scroll", () => {
      this.element.style.setProperty("--left", `${-input.scrollLeft}px`);
      this.element.style.setProperty("--top", `${-input.scrollTop}px`);
    });
    input.addEventListener("pointermove", ({ offsetY }) => {
      const line = Math.ceil(
        (offsetY + input.scrollTop - parseFloat(getComputedStyle(input).paddingTop)) /
          this.#lineHeight(),
      );
      point(line, line);
    });
    for (const type of ["keyup", "click", "pointerleave", "blur"])
      input.addEventListener(type, () => this.pointAtCaret());
  }

  /** @param {Bytes} bytes */
  load(bytes) {
    this.bytes = bytes;
    this.#listing = null;
    this.#notes.replaceChildren();
    if (bytes.length > MOST_EDITABLE_BYTES || splitRows(bytes).some(({ fold }) => fold?.binary)) {
      fill(
        this.element,
        h("p", "hint", "This job is too large or too binary to edit here."),
        this.#scroller,
      );
      this.#list([], []);
      return;
    }
    const unicode = toUtf8(bytes);
    const text = unicode ?? toLatin1(bytes);
    this.#isUtf8 = unicode !== null;
    this.#lineEnd = text.match(/\r\n|\n\r|\r|\n/)?.[0] ?? "\r\n";
    this.#input.value = text.replace(/\r\n|\n\r|\r/g, "\n");
    this.#input.setSelectionRange(0, 0);
    this.#number();
    fill(this.element, this.#bands, this.#numbers, this.#input);
    this.#input.scrollTo(0, 0);
    this.#input.dispatchEvent(new Event("scroll"));
  }

  /**
   * @param {Diagnostic[]} diagnostics
   * @param {number[]} fieldLines
   */
  annotate(diagnostics, fieldLines) {
    if (this.#listing) return this.#list(diagnostics, fieldLines);
    const lines = this.#input.value.split("\n");
    const bands = [...byLine(diagnostics)].map(([line, found]) => {
      const { severity, message } = worst(found);
      const band = h(
        "div",
        { class: `band ${severity}`, "data-line": line },
        h("span", "spacer", lines[line - 1]),
        message,
      );
      band.style.setProperty("--line", String(line));
      return line > 0 && band;
    });
    fill(this.#notes, ...bands);
  }

  /** @param {number} line Or 0 for none */
  mark(line) {
    if (this.#listing) return this.#listing.mark(line, this.#scroller);
    this.#marker.hidden = line === 0;
    this.#marker.style.setProperty("--line", String(line));
    if (line > 0) this.#scrollTo(line);
  }

  /** @param {Diagnostic} diagnostic */
  goTo({ line, column }) {
    if (this.#listing) return this.#listing.show(line, this.#scroller)?.focus();
    const lines = this.#input.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    const caret = start + Math.min(Math.max(0, column - 1), lines[line - 1]?.length ?? 0);
    this.#input.focus();
    this.#input.setSelectionRange(caret, caret);
    this.#scrollTo(line);
    this.pointAtCaret();
  }

  pointAtCaret() {
    const { value, selectionStart } = this.#input;
    const line =
      document.activeElement === this.#input
        ? value.slice(0, selectionStart).split("\n").length
        : 0;
    this.#point(line, line);
  }

  /**
   * @param {Diagnostic[]} diagnostics
   * @param {number[]} fieldLines
   */
  #list(diagnostics, fieldLines) {
    this.#listing = new Listing({
      bytes: this.bytes,
      rows: splitRows(this.bytes),
      diagnostics,
      fieldLines,
      point: this.#point,
    });
    fill(this.#scroller, this.#listing.element);
  }

  /** @param {string} text */
  #encode(text) {
    if (this.#isUtf8) return encoder.encode(text);
    return Uint8Array.from(
      [...text].flatMap((each) =>
        each <= "\xff" ? each.charCodeAt(0) : [...encoder.encode(each)],
      ),
    );
  }

  #number() {
    const numbers = this.#input.value.split("\n").map((_, index) => index + 1);
    this.#numbers.textContent = numbers.join("\n");
    this.element.style.setProperty("--digits", String(String(numbers.length).length));
  }

  #lineHeight() {
    return parseFloat(getComputedStyle(this.#input).lineHeight);
  }

  /** @param {number} line */
  #scrollTo(line) {
    const { scrollTop, clientHeight } = this.#input;
    const top = (line - 1) * this.#lineHeight();
    if (top < scrollTop || top + 2 * this.#lineHeight() > scrollTop + clientHeight) {
      this.#input.scrollTop = top - clientHeight / 3;
    }
  }
}
