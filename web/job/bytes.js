// Bytes for the eye: as text with the invisible ones named, or in hexadecimal.

import { h } from "../lib/dom.js";
import { size } from "../lib/format.js";
import { splitRows } from "./rows.js";

/** @import { Bytes } from "../lib/types.js" */
/** @import { Row } from "./rows.js" */

/** @type {Record<number, string>} */
const NAMES = {
  0: "NUL",
  2: "STX",
  3: "ETX",
  6: "ACK",
  10: "LF",
  13: "CR",
  17: "XON",
  19: "XOFF",
  21: "NAK",
  27: "ESC",
};
const HEX_COLUMNS = 16;
const UNFOLD_BYTES = 4096;
const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** @param {number} byte */
const hex = (byte) => byte.toString(16).padStart(2, "0");

/** @param {string} digits */
export const fromHex = (digits) =>
  Uint8Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));

/** @param {string} text One character for each byte */
export const fromLatin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));

/** @param {Bytes} bytes */
export const toLatin1 = (bytes) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");

/**
 * Null if they are not UTF-8.
 * @param {Bytes} bytes
 */
export function toUtf8(bytes) {
  try {
    return utf8.decode(bytes);
  } catch {
    return null;
  }
}

/**
 * The job's character set is not known here, so what is not UTF-8 is shown as its number.
 * @param {Bytes} bytes
 */
export function asText(bytes) {
  const text = toUtf8(bytes);
  const pieces = text?.split(/([^\P{C}\t])/u) ?? toLatin1(bytes).split(/([^\t -~])/);
  return pieces.map((piece, index) => {
    if (index % 2 === 0) return piece;
    const code = piece.codePointAt(0) ?? 0;
    const isByte = text === null || code < 0x80;
    return h("span", "control", NAMES[code] ?? `${isByte ? "" : "U+"}${hex(code).toUpperCase()}`);
  });
}

/**
 * @param {Bytes} bytes
 * @param {number} offset That of the first byte
 */
export function asHex(bytes, offset) {
  const dump = h("div", "hex");
  for (let at = 0; at < bytes.length; at += HEX_COLUMNS) {
    const part = bytes.subarray(at, at + HEX_COLUMNS);
    const place = h("span", "dim", (offset + at).toString(16).padStart(6, "0"));
    const digits = Array.from(part, hex)
      .join(" ")
      .padEnd(HEX_COLUMNS * 3 - 1);
    dump.append(
      h(
        "div",
        {},
        place,
        `  ${digits}  `,
        h("span", "dim", toLatin1(part).replace(/[^ -~]/g, ".")),
      ),
    );
  }
  return dump;
}

/**
 * A button that unfolds the bytes, a part at a time.
 * @param {Bytes} bytes
 * @param {NonNullable<Row["fold"]>} fold
 */
function folded(bytes, { start, end, binary }) {
  const opened = h("span");
  let next = start;
  const title = () => `${size(end - next)} ${binary && next === start ? "of binary data" : "more"}`;
  const onclick = () => {
    if (next === end) {
      opened.replaceChildren();
      next = start;
    } else {
      const part = bytes.subarray(next, Math.min(end, next + UNFOLD_BYTES));
      opened.append(...(binary ? [asHex(part, next)] : asText(part)));
      next += part.length;
    }
    button.textContent = next === end ? "Fold" : title();
  };
  const button = h("button", { class: "fold", onclick }, title());
  return [opened, button];
}

/**
 * @param {Bytes} bytes
 * @param {Row} row
 */
export function rowText(bytes, { start, end, fold }) {
  if (!fold) return asText(bytes.subarray(start, end));
  return [
    ...asText(bytes.subarray(start, fold.start)),
    ...folded(bytes, fold),
    ...asText(bytes.subarray(fold.end, end)),
  ];
}

/**
 * The first lines, each with its line end named, and how many bytes they are.
 * @param {Bytes} bytes
 * @param {number} most
 */
export function firstLines(bytes, most) {
  const rows = splitRows(bytes);
  /** @param {number} index */
  const startOf = (index) => rows[index]?.start ?? bytes.length;
  const lines = rows.slice(0, most).map((row, index) => {
    const lineEnd = asText(bytes.subarray(row.end, Math.min(row.end + 2, startOf(index + 1))));
    return h("div", {}, ...rowText(bytes, row), h("span", "line-end", ...lineEnd));
  });
  return { lines, length: startOf(most) };
}
