// The loaded media and ribbon, and the clock.

import { catalog } from "../lib/api.js";
import { h, option, setText } from "../lib/dom.js";
import { attempt } from "../lib/tasks.js";
import { hasRibbon } from "./display.js";

/** @import { Child } from "../lib/dom.js" */
/** @import { Printer } from "../lib/printer.js" */

const MM_PER_METRE = 1000;

/** @type {(submit: () => Promise<void>, ...children: Child[]) => HTMLFormElement} */
function form(submit, ...children) {
  const onsubmit = (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    attempt(submit());
  };
  return h("form", { onsubmit }, ...children);
}

/** @param {Printer} printer */
export function mediaSettings(printer) {
  /** @param {string} media */
  const load = (media) => printer.act("PUT", "media", { media });
  const other = h("option", { value: "", disabled: true }, "Other stock");
  const stocks = h(
    "select",
    { "aria-label": "Stock", onchange: () => attempt(load(stocks.value)) },
    option("auto", "Stock that fits each job"),
    ...catalog.stocks.map(({ name }) => option(name)),
    other,
  );
  const spec = h("input", {
    "aria-label": "Media",
    placeholder: "gap:50x25,labels=100",
    title: "TYPE:WxH in mm, such as gap:50x25,labels=100",
    required: true,
    spellcheck: "false",
  });
  const metres = h("input", {
    type: "number",
    min: 0.001,
    step: "any",
    placeholder: "Ribbon in m, or endless",
    "aria-label": "Ribbon length in metres",
  });
  const loadRibbon = () =>
    printer.act("PUT", "ribbon", {
      length_mm: metres.value ? Math.round(metres.valueAsNumber * MM_PER_METRE) : null,
    });
  const ribbon = form(loadRibbon, metres, h("button", { "aria-label": "Load ribbon" }, "Load"));
  const element = h(
    "section",
    {},
    h("header", {}, h("h2", {}, "Media")),
    stocks,
    form(() => load(spec.value.trim()), spec, h("button", { "aria-label": "Load media" }, "Load")),
    ribbon,
  );
  let loaded = "";
  const update = () => {
    const { media } = printer.status;
    ribbon.hidden = !hasRibbon(printer.status);
    if (media === loaded) return;
    loaded = media;
    spec.value = media === "auto" ? "" : media;
    stocks.value =
      media === "auto"
        ? media
        : (catalog.stocks.find((stock) => stock.media === media)?.name ?? other.value);
  };
  return { element, update };
}

/** @param {Printer} printer */
export function clockSettings(printer) {
  const now = h("time");
  const wanted = h("input", {
    type: "datetime-local",
    step: 1,
    required: true,
    "aria-label": "Time to set",
    value: printer.status.clock.split(".")[0],
  });
  const toggle = () =>
    attempt(printer.act("PUT", "clock", { frozen: !printer.status.clock_frozen }));
  const freeze = h("button", { class: "switch calm", role: "switch", onclick: toggle }, "Frozen");
  // The browser leaves out seconds that are zero.
  const set = () =>
    printer.act("PUT", "clock", { clock: wanted.value.replace(/T\d\d:\d\d$/, "$&:00") });
  const element = h(
    "section",
    {},
    h("header", {}, h("h2", {}, "Clock"), freeze),
    now,
    form(set, wanted, h("button", { "aria-label": "Set the clock" }, "Set")),
  );
  const update = () => {
    setText(now, printer.status.clock.split(".")[0].replace("T", " "));
    freeze.setAttribute("aria-checked", String(printer.status.clock_frozen));
  };
  return { element, update };
}
