// What the printer stores in flash, RAM and on its card, each with a preview.

import { address, fetchBlob, fetchBytes, fetchJson, ifMissing } from "../lib/api.js";
import { emptyState, fill, h, reconcile, setPicture, setText } from "../lib/dom.js";
import { count, size } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { coalesce, Lazy, sleep } from "../lib/tasks.js";
import { firstLines } from "../job/bytes.js";

/** @import { Printer } from "../lib/printer.js" */
/** @import { Memory, StoredObject } from "../lib/types.js" */

const PAGE = 60;
const PREVIEW_LINES = 200;
const LARGEST_PREVIEW = 256 << 10;
// The list may have 20,000 entries, so a busy printer is not asked for it at every event.
const REST_MS = 500;
/** @type {Record<string, string>} */
const AREA_NAMES = { flash: "Flash", ram: "RAM", card: "Card" };

/** @param {string} area */
const areaName = (area) => AREA_NAMES[area] ?? area;

/** @param {Memory["areas"][number]} area */
function gauge({ name, capacity, free }) {
  return h(
    "label",
    "gauge",
    h("strong", {}, areaName(name)),
    h("span", "dim", `${size(capacity - free)} of ${size(capacity)}`),
    h("progress", { max: capacity, value: capacity - free }),
  );
}

export class MemoryView {
  #areas = h("div", "areas");
  #list = h("ul", "objects");
  #facts = h("span", "facts");
  #filter = h("input", {
    type: "search",
    placeholder: "Filter by name",
    "aria-label": "Filter by name",
  });
  #empty = emptyState(
    "Nothing is stored",
    "Pictures, fonts and formats that jobs download to the printer appear here.",
  );
  #more = h("button", { class: "more", hidden: true }, "Show more");
  #scroller = h("div", "scroller", this.#areas, this.#list, this.#more, this.#empty);
  #lazy = new Lazy(this.#scroller);
  /** @type {StoredObject[]} */
  #objects = [];
  /** @type {Map<string, HTMLElement>} */
  #cards = new Map();
  #most = PAGE;
  #loadedFor = "";
  #printer;

  /** @param {Printer} printer */
  constructor(printer) {
    this.#printer = printer;
    this.#empty.hidden = true;
    this.#filter.addEventListener("input", () => this.#present());
    this.#more.addEventListener("click", () => {
      this.#most += PAGE;
      this.#present();
    });
    this.element = h(
      "div",
      "memory stack",
      h("header", "bar", h("h2", {}, "Memory"), this.#facts, this.#filter),
      this.#scroller,
    );
  }

  update = coalesce(async () => {
    const { epoch, status } = this.#printer;
    const wanted = `${epoch} ${status.last_seq}`;
    if (wanted === this.#loadedFor) return;
    /** @type {Memory} */
    const { areas, objects } = await fetchJson(this.#printer.path("objects"));
    this.#loadedFor = wanted;
    this.#objects = objects;
    fill(this.#areas, ...areas.filter(({ capacity }) => capacity > 0).map(gauge));
    this.#present();
    await sleep(REST_MS);
  });

  /** @param {string} key */
  shortcut(key) {
    if (key === "/") this.#filter.select();
    return key === "/";
  }

  #present() {
    const wanted = this.#filter.value.trim().toLowerCase();
    const found = this.#objects.filter(({ name }) => name.toLowerCase().includes(wanted));
    const earlier = this.#cards;
    this.#cards = new Map(
      found.slice(0, this.#most).map((object) => {
        const key = `${object.id} ${object.crc32}`;
        return [key, earlier.get(key) ?? this.#card(object)];
      }),
    );
    reconcile(this.#list, [...this.#cards.values()]);
    setText(
      this.#facts,
      `${wanted ? `${found.length} of ` : ""}${count(this.#objects.length, "object")}`,
    );
    this.#more.hidden = found.length <= this.#most;
    this.#empty.hidden = this.#objects.length > 0;
  }

  /** @param {StoredObject} object */
  #card(object) {
    const { id, area, type, name, bytes } = object;
    const preview = h("div", "preview");
    this.#lazy.add(preview, async (signal) => fill(preview, await this.#preview(object, signal)));
    const title = `Download ${name}`;
    const download = {
      class: "button quiet square",
      href: address(this.#printer.path(`objects/${id}`)),
      download: name,
      title,
      "aria-label": title,
    };
    const about = h(
      "div",
      "stack",
      h("h3", { title: name }, name),
      h("span", "dim", `${type} · ${areaName(area)} · ${size(bytes)}`),
    );
    return h("li", "object", preview, h("footer", {}, about, h("a", download, icon("download"))));
  }

  /**
   * @param {StoredObject} object
   * @param {AbortSignal} signal
   */
  async #preview({ id, name, bytes, picture }, signal) {
    const path = this.#printer.path(`objects/${id}`);
    // What only looks like a picture is shown as its bytes.
    const png =
      picture && (await fetchBlob(`${path}.png`, { signal }).catch(() => signal.throwIfAborted()));
    if (png) {
      const image = h("img", { alt: `The picture ${name}` });
      await setPicture(image, png);
      return image;
    }
    const data = bytes <= LARGEST_PREVIEW && (await fetchBytes(path, { signal }).catch(ifMissing));
    return data
      ? h("div", "bytes", ...firstLines(data, PREVIEW_LINES).lines)
      : h("span", "dim", "No preview");
  }
}
