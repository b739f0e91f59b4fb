// Cuts a job into rows to show. A row is a line, or all the lines that binary data happens to span.

/** @import { Bytes } from "../lib/types.js" */

/**
 * @typedef {object} Row
 * @property {number} first Its first line, from 1
 * @property {number} last
 * @property {number} start
 * @property {number} end Where its line end starts
 * @property {{start: number, end: number, binary: boolean}} [fold]
 */

export const CR = 0x0d;
export const LF = 0x0a;
const TAB = 0x09;
const ESC = 0x1b;
const MOST_LINES = 500_000;
const LONGEST_LINE = 400;
const LONG_LINE_SHOWS = 120;
// Binary data seldom has this many printable bytes in a row.
const COMMAND_BYTES = 6;
const FEWEST_FOLDED = 12;
const FEWEST_CONTROLS = 3;

/** @param {number} byte */
const isPlain = (byte) => (byte >= 0x20 && byte < 0x7f) || byte === TAB;

/**
 * Text in no character set has these. ESC starts status queries.
 * @param {number} byte
 */
const isControl = (byte) => (byte < 0x20 && byte !== TAB && byte !== ESC) || byte === 0xff;

/**
 * Counts as the printer does: CR, LF, CR LF and LF CR each end one line, in binary data too.
 * @param {Bytes} bytes
 */
function splitLines(bytes) {
  const lines = [];
  for (let at = 0; at < bytes.length && lines.length < MOST_LINES;) {
    const start = at;
    while (at < bytes.length && isPlain(bytes[at])) at++;
    const plainEnd = at;
    let controls = 0;
    for (; at < bytes.length && bytes[at] !== CR && bytes[at] !== LF; at++) {
      if (isControl(bytes[at])) controls++;
    }
    lines.push({ start, plainEnd, end: at, controls });
    at += bytes[at] + bytes[at + 1] === CR + LF ? 2 : 1;
  }
  return lines;
}

/**
 * The last line of the binary data that may start in a line, and the controls up to there.
 * @param {ReturnType<typeof splitLines>} lines
 * @param {number} first
 */
function binaryRun(lines, first) {
  let last = first;
  let controls = lines[first].controls;
  for (let at = first + 1; controls > 0 && at < lines.length && at - last <= COMMAND_BYTES; at++) {
    const line = lines[at];
    if (line.plainEnd - line.start >= COMMAND_BYTES) break;
    if (line.plainEnd < line.end) last = at;
    controls += line.controls;
  }
  return { last, controls };
}

/**
 * @param {Bytes} bytes
 * @returns {Row[]}
 */
export function splitRows(bytes) {
  const lines = splitLines(bytes);
  const rows = [];
  for (let at = 0; at < lines.length; at++) {
    const { start, plainEnd, end } = lines[at];
    const run = binaryRun(lines, at);
    /** @type {Row} */
    const row = { first: at + 1, last: at + 1, start, end };
    if (run.controls >= FEWEST_CONTROLS && lines[run.last].end - plainEnd >= FEWEST_FOLDED) {
      at = run.last;
      row.last = at + 1;
      row.end = lines[at].end;
      let tail = row.end;
      while (isPlain(bytes[tail - 1])) tail--;
      const shows = row.end - tail >= COMMAND_BYTES && row.end - tail <= LONGEST_LINE;
      row.fold = {
        start: Math.min(plainEnd, start + LONG_LINE_SHOWS),
        end: shows ? tail : row.end,
        binary: true,
      };
    } else if (end - start > LONGEST_LINE) {
      let cut = start + LONG_LINE_SHOWS;
      while (cut > start && (bytes[cut] & 0xc0) === 0x80) cut--;
      row.fold = { start: cut, end, binary: false };
    }
    rows.push(row);
  }
  return rows;
}

/**
 * The index of the row that has a line, or of the last row.
 * @param {Row[]} rows
 * @param {number} line
 */
export function findRow(rows, line) {
  let low = 0;
  for (let high = rows.length - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (rows[middle].last < line) low = middle + 1;
    else high = middle;
  }
  return low;
}
