// What was sent and what the printer replied, in order, as text or in hexadecimal.

import { emptyState, fill, h } from "../lib/dom.js";
import { capital, discarded, size } from "../lib/format.js";
import { Pager } from "../lib/pager.js";
import { link } from "../lib/route.js";
import { coalesce, Lazy } from "../lib/tasks.js";
import { asHex, firstLines, fromHex } from "../job/bytes.js";
import { diagnosticNote } from "../job/diagnostics.js";
import { turns } from "../job/turns.js";

/** @import { Child } from "../lib/dom.js" */
/** @import { Printer } from "../lib/printer.js" */
/** @import { Bytes, PrinterEvent } from "../lib/types.js" */
/** @import { Sent } from "../job/turns.js" */

const HEX_KEY = "platen-hex";
const FETCH_BYTES = 64 << 10;
// In lines: at first, and after a click.
const PREVIEW = 6;
const WHOLE = 1000;
const HEX_LINE_BYTES = 16;

/** @type {(kind: string, time: string, who: string, ...content: Child[]) => HTMLElement} */
const turn = (kind, time, who, ...content) =>
  h(
    "li",
    `turn ${kind}`,
    h("time", { datetime: time, title: time }, time.split("T")[1]),
    h("span", "who", who),
    h("div", "what", ...content),
  );

export class ConversationView {
  #hex = sessionStorage.getItem(HEX_KEY) === "true";
  #empty = emptyState(
    "Nothing has been said yet",
    "Jobs, status queries and the printer's replies appear here.",
  );
  #history = h(
    "button",
    { class: "more", hidden: true, onclick: () => this.#printer.showHistory() },
    "Show what came before",
  );
  /** @type {Map<HTMLElement, () => void>} Bytes raise no event, so open jobs are read again. */
  #growing = new Map();
  #printer;
  #pager;
  #lazy;
  #modes;

  /** @param {Printer} printer */
  constructor(printer) {
    this.#printer = printer;
    this.#pager = new Pager(printer, {
      name: "Conversation",
      newestLast: true,
      filter: () => ({ type: "job,reply,diagnostic,discard,state" }),
      rows: (events) =>
        turns(events).map(({ event, sent }) => ({
          key: sent ? `${sent.job} ${sent.start} ${sent.end}` : String(event.seq),
          first: event.seq,
          last: event.seq,
          make: () => (sent ? this.#sent(sent, event.time) : this.#event(event)),
        })),
      changed: () => this.#present(),
    });
    this.#lazy = new Lazy(this.#pager.scroller);
    this.#pager.scroller.prepend(this.#history, this.#empty);
    this.#modes = [false, true].map((hex) =>
      h("button", { onclick: () => this.#setMode(hex) }, hex ? "Hex" : "Text"),
    );
    const heading = h(
      "header",
      "bar",
      h("h2", {}, "Conversation"),
      h("span", "facts", "Times are by the printer's clock"),
      h("div", { class: "segments", role: "group", "aria-label": "Show bytes as" }, ...this.#modes),
    );
    this.element = h("div", "conversation stack", heading, this.#pager.element);
  }

  update() {
    this.#pager.update();
    this.#present();
    for (const [row, refresh] of this.#growing) {
      if (row.isConnected) refresh();
      else this.#growing.delete(row);
    }
  }

  #present() {
    const { complete, list } = this.#pager;
    this.#empty.hidden = !complete || list.childElementCount > 0;
    this.#history.hidden = !complete || this.#printer.floor === 0;
    this.#modes.forEach((mode, index) =>
      mode.setAttribute("aria-pressed", String(index === Number(this.#hex))),
    );
  }

  /** @param {boolean} hex */
  #setMode(hex) {
    this.#hex = hex;
    sessionStorage.setItem(HEX_KEY, String(hex));
    this.#pager.redraw();
    this.#present();
  }

  /** @param {number} job */
  #jobLink(job, text = `Job ${job}`) {
    return h("a", { href: link(this.#printer.name, "jobs", job) }, text);
  }

  /** @param {PrinterEvent} event */
  #event(event) {
    const { time } = event;
    switch (event.type) {
      case "job":
        return event.phase === "start"
          ? turn(
              "opens",
              time,
              "",
              this.#jobLink(event.job),
              ` from ${event.source} (${event.port})`,
            )
          : turn(
              "aside",
              time,
              "",
              [`Job ${event.job} ended`, size(event.bytes ?? 0), event.language?.toUpperCase()]
                .filter(Boolean)
                .join(" · "),
            );
      case "reply": {
        const bytes = fromHex(event.hex);
        const box = h("div", "bytes");
        this.#showBytes(box, bytes, { job: 0, start: 0, end: bytes.length }, PREVIEW);
        return turn("reply", time, "← Reply", box);
      }
      case "diagnostic":
        return turn(
          "aside",
          time,
          event.line > 0 ? `Line ${event.line}` : "",
          diagnosticNote(event),
        );
      case "state":
        return turn(
          "aside",
          time,
          "",
          h("span", { class: "lamp", "data-state": event.state }),
          [capital(event.state), ...event.faults].join(" · "),
        );
      default:
        return turn("aside", time, "", event.type === "discard" && discarded(event));
    }
  }

  /**
   * @param {Sent} sent
   * @param {string} time
   */
  #sent({ job, start, end }, time) {
    const box = h("div", "bytes");
    const row = turn("sent", time, "Sent →", box);
    let shown = 0;
    /** @param {AbortSignal} [signal] */
    const load = async (signal) => {
      const part = await this.#printer.readJob(
        job,
        start,
        Math.min(end - start, FETCH_BYTES),
        signal,
      );
      if (!part)
        return fill(
          box,
          end < Infinity && h("span", "dim", "The job is not in the output folder."),
        );
      if (part.total === shown) return;
      shown = part.total;
      row.hidden = part.bytes.length === 0;
      this.#showBytes(box, part.bytes, { job, start, end: Math.min(end, part.total) }, PREVIEW);
    };
    if (end === Infinity) {
      const refresh = coalesce(load);
      row.hidden = true;
      this.#growing.set(row, refresh);
      refresh();
    } else {
      this.#lazy.add(row, load);
    }
    return row;
  }

  /**
   * @param {HTMLElement} box
   * @param {Bytes} bytes The first of the range, or all
   * @param {Sent} range
   * @param {number} most Lines
   */
  #showBytes(box, bytes, range, most) {
    const part = bytes.subarray(0, most * HEX_LINE_BYTES);
    const { lines, length } = this.#hex
      ? { lines: [asHex(part, range.start)], length: part.length }
      : firstLines(bytes, most);
    const left = range.end - range.start - length;
    const onclick = () => {
      this.#showBytes(box, bytes, range, WHOLE);
      this.#pager.scroller.focus({ preventScroll: true });
    };
    const more = `${size(left)} more`;
    const canUnfold = most < WHOLE && length < bytes.length;
    const rest = canUnfold
      ? h("button", { class: "fold", onclick }, more)
      : range.job
        ? this.#jobLink(range.job, more)
        : more;
    fill(box, ...lines, left > 0 && rest);
  }
}
