// Type or drop a job, and see its labels and diagnostics. It runs on a printer of its own.

import { ApiError, catalog, fetchBytes, fetchJson } from "../lib/api.js";
import { emptyState, fill, h, option, setText } from "../lib/dom.js";
import { capital, labelSize } from "../lib/format.js";
import { icon, iconButton } from "../lib/icons.js";
import { link } from "../lib/route.js";
import { attempt, coalesce, sleep } from "../lib/tasks.js";
import { asText, fromHex, fromLatin1 } from "../job/bytes.js";
import { diagnosticNote, tally, worst } from "../job/diagnostics.js";
import { draft } from "../job/draft.js";
import { Editor } from "../job/editor.js";
import { labelImage, Viewer } from "../label/viewer.js";

/** @import { Printer } from "../lib/printer.js" */
/** @import { Bytes, Diagnostic, Label, PrinterEvent } from "../lib/types.js" */

const TYPING_MS = 120;
const MOST_LISTED = 100;

export class PlaygroundView {
  /** @type {Viewer} */
  #viewer = new Viewer((field) => this.#editor.mark(field?.line ?? 0));
  #editor = new Editor(
    () => this.#changed(),
    (first, last) =>
      this.#viewer.mark(
        this.#labels[this.#index]?.fields.filter(
          ({ line }) => line > 0 && line >= first && line <= last,
        ) ?? [],
      ),
  );
  #model = h("select", { "aria-label": "Model", onchange: () => this.#changed() });
  #media = h("select", { "aria-label": "Media", onchange: () => this.#changed() });
  #title = h("h2");
  #facts = h("span", "facts");
  #previous = iconButton("up", "Previous label", { onclick: () => this.#turn(-1) });
  #next = iconButton("down", "Next label", { onclick: () => this.#turn(1) });
  #download = h(
    "a",
    { class: "button quiet", download: "label.png", hidden: true },
    icon("download"),
    "PNG",
  );
  #body = h("div", "stack");
  #findings = h("div", { class: "findings", role: "region", "aria-label": "Diagnostics" });
  /** @type {Label[]} */
  #labels = [];
  /** @type {Diagnostic[]} */
  #diagnostics = [];
  #index = 0;
  #truncated = false;
  #epoch;
  #printer;

  /** @param {Printer} printer */
  constructor(printer) {
    this.#printer = printer;
    this.#epoch = printer.epoch;
    this.#listChoices();
    const heading = h(
      "header",
      "bar",
      this.#title,
      this.#facts,
      this.#download,
      this.#previous,
      this.#next,
    );
    const panes = h(
      "div",
      "split",
      h("section", { class: "stack", "aria-label": "Job" }, this.#editor.element, this.#findings),
      h("section", { class: "stack label-pane", "aria-label": "Label" }, heading, this.#body),
    );
    this.element = h("div", "playground stack", this.#toolbar(), h("div", "detail", panes));
    this.#takeDrops();
    if (draft.bytes) this.#load(draft.bytes);
    else attempt(this.#loadSample());
  }

  update() {
    if (this.#epoch !== this.#printer.epoch) this.#render();
    this.#epoch = this.#printer.epoch;
  }

  /** @param {string} key */
  shortcut(key) {
    return this.#viewer.shortcut(key);
  }

  #listChoices() {
    const { auto, model, name } = this.#printer.status;
    const languages = new Set(catalog.models.map(({ language }) => language));
    const groups = [...languages].map((language) => {
      const models = catalog.models.filter((each) => each.language === language);
      return h(
        "optgroup",
        { label: language.toUpperCase() },
        ...models.map((each) => option(each.name, `${each.name} (${each.dpi} dpi)`)),
      );
    });
    // A profile from a file goes by the name of its printer.
    const isBuiltIn = catalog.models.some((each) => each.name === model);
    fill(
      this.#model,
      option("auto", "Model by language"),
      !isBuiltIn && option(name, model),
      ...groups,
    );
    this.#model.value = draft.model;
    if (!this.#model.value) this.#model.value = auto ? "auto" : isBuiltIn ? model : name;
    fill(
      this.#media,
      option("auto", "Stock that fits the job"),
      ...catalog.stocks.map((stock) => option(stock.name)),
    );
  }

  #toolbar() {
    const picker = h("input", { type: "file", hidden: true });
    picker.addEventListener("change", () =>
      attempt(this.#open(picker.files?.[0]).then(() => (picker.value = ""))),
    );
    const print = async () => {
      await this.#printer.print(this.#editor.bytes);
      location.hash = link(this.#printer.name, "labels");
    };
    return h(
      "header",
      "bar wraps",
      this.#model,
      this.#media,
      h("span", "facts"),
      picker,
      h(
        "button",
        { onclick: () => attempt(this.#loadSample()), title: "Replace the job with a sample" },
        "Sample",
      ),
      h("button", { onclick: () => picker.click() }, "Open…"),
      h(
        "button",
        {
          class: "primary",
          onclick: () => attempt(print()),
          title: `Send the job to ${this.#printer.name}`,
        },
        "Print",
      ),
    );
  }

  #takeDrops() {
    const { element } = this;
    element.addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      element.classList.add("dropping");
    });
    element.addEventListener("dragleave", () => element.classList.remove("dropping"));
    element.addEventListener("drop", (event) => {
      const file = event.dataTransfer?.files[0];
      element.classList.remove("dropping");
      if (file) event.preventDefault();
      attempt(this.#open(file));
    });
  }

  /** @param {File | undefined} file */
  async #open(file) {
    if (file) this.#load(new Uint8Array(await file.arrayBuffer()));
  }

  async #loadSample() {
    const model = catalog.models.find(({ name }) => name === this.#model.value);
    this.#load(await fetchBytes(`samples/${model?.language ?? this.#printer.status.language}`));
  }

  /** @param {Bytes} bytes */
  #load(bytes) {
    this.#index = 0;
    this.#editor.load(bytes);
    this.#changed();
  }

  #changed() {
    draft.set(this.#editor.bytes, this.#model.value);
    this.#render();
  }

  #render = coalesce(async () => {
    await sleep(TYPING_MS);
    const body = this.#editor.bytes;
    const query = {
      printer: this.#model.value,
      media: this.#media.value,
      clock: this.#printer.status.clock.split(".")[0],
      format: "json",
    };
    /** @type {{events: PrinterEvent[], truncated: boolean, refusal?: string}} */
    const answer = await fetchJson("render", { method: "POST", query, body }).catch((error) => {
      if (!(error instanceof ApiError)) throw error;
      return { events: [], truncated: false, refusal: `${capital(error.message)}.` };
    });
    if (body !== this.#editor.bytes) return;
    this.#labels = answer.events.filter((event) => event.type === "label");
    this.#diagnostics = answer.events.filter((event) => event.type === "diagnostic");
    this.#truncated = answer.truncated;
    this.#list(answer.events);
    await this.#turn(0, answer.refusal);
  });

  /** @param {PrinterEvent[]} events */
  #list(events) {
    const diagnostics = this.#diagnostics;
    const replies = events.filter((event) => event.type === "reply").slice(0, MOST_LISTED);
    /** @param {Diagnostic} each */
    const place = (each) =>
      each.line > 0
        ? h(
            "button",
            { class: "quiet", onclick: () => this.#editor.goTo(each) },
            `Line ${each.line}`,
          )
        : h("span");
    fill(
      this.#findings,
      h(
        "span",
        { class: `badge ${diagnostics.length > 0 ? worst(diagnostics).severity : "good"}` },
        tally(diagnostics) || "No diagnostics",
      ),
      ...diagnostics.slice(0, MOST_LISTED).flatMap((each) => [place(each), diagnosticNote(each)]),
      ...replies.flatMap(({ hex }) => [
        h("span", "dim", "Reply"),
        h("div", "bytes", ...asText(fromHex(hex))),
      ]),
    );
  }

  /**
   * @param {number} step
   * @param {string} [refusal]
   */
  async #turn(step, refusal) {
    const labels = this.#labels;
    this.#index = Math.max(0, Math.min(labels.length - 1, this.#index + step));
    const label = labels.at(this.#index);
    const image =
      label &&
      (await labelImage(
        label,
        new Blob([fromLatin1(atob(label.png ?? ""))], { type: "image/png" }),
      ));
    this.#editor.annotate(this.#diagnostics, label?.fields.map(({ line }) => line) ?? []);
    setText(
      this.#title,
      label
        ? `Label ${this.#index + 1} of ${labels.length}${this.#truncated ? " or more" : ""}`
        : "No label",
    );
    setText(this.#facts, label ? `${labelSize(label)} · ${label.model}` : "");
    this.#previous.hidden = this.#next.hidden = labels.length < 2;
    this.#download.hidden = !label;
    if (!label || !image) {
      const cause =
        this.#diagnostics.length > 0 ? "The diagnostics say why." : "The job asks for no label.";
      fill(
        this.#body,
        emptyState(
          "Nothing prints",
          refusal ?? (this.#truncated ? "The job takes too long." : cause),
        ),
      );
      return;
    }
    this.#download.href = `data:image/png;base64,${label.png}`;
    if (!this.#body.contains(this.#viewer.element)) fill(this.#body, this.#viewer.element);
    this.#viewer.show(label, image);
    this.#editor.pointAtCaret();
  }
}
