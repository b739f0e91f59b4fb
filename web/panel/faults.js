// A switch for each fault, which strikes now or after a number of labels.

import { catalog } from "../lib/api.js";
import { h, setText } from "../lib/dom.js";
import { attempt } from "../lib/tasks.js";

/** @import { Printer } from "../lib/printer.js" */

/** @param {Printer} printer */
export function faultSwitches(printer) {
  const after = h("input", {
    type: "number",
    min: 1,
    value: 3,
    required: true,
    "aria-label": "After how many labels",
  });
  const now = h("input", { type: "radio", name: "strike", checked: true });
  const later = h("input", { type: "radio", name: "strike" });
  after.addEventListener("input", () => (later.checked = true));

  /** @param {string} fault */
  const toggle = (fault) => {
    const { faults, armed } = printer.status;
    if (faults.includes(fault) || armed.includes(fault))
      attempt(printer.act("DELETE", `faults/${fault}`));
    else if (now.checked) attempt(printer.act("PUT", `faults/${fault}`));
    else if (after.reportValidity())
      attempt(printer.act("PUT", `faults/${fault}`, { after_labels: after.valueAsNumber }));
  };
  const switches = catalog.faults.map(({ name, summary }) => ({
    name,
    summary,
    button: h(
      "button",
      { class: "switch", role: "switch", "data-fault": name, onclick: () => toggle(name) },
      name,
    ),
  }));
  const clearAll = h(
    "button",
    { class: "quiet", onclick: () => attempt(printer.act("DELETE", "faults")) },
    "Clear all",
  );
  const planned = h("p", { class: "planned", "aria-live": "polite" });
  const element = h(
    "section",
    {},
    h("header", {}, h("h2", {}, "Faults"), clearAll),
    h(
      "div",
      { class: "when", role: "radiogroup", "aria-label": "When a fault strikes" },
      h("label", {}, now, "Now"),
      h("label", {}, later, "After"),
      after,
      "labels",
    ),
    h("div", "switches", ...switches.map(({ button }) => button)),
    planned,
  );
  const update = () => {
    const { faults, armed } = printer.status;
    for (const { name, summary, button } of switches) {
      const waits = armed.includes(name) && !faults.includes(name);
      button.setAttribute("aria-checked", String(waits || faults.includes(name)));
      button.classList.toggle("armed", waits);
      button.title = waits ? `${summary} (set to strike later)` : summary;
    }
    const waiting = armed.filter((name) => !faults.includes(name));
    setText(planned, waiting.length > 0 ? `Set to strike later: ${waiting.join(", ")}` : "");
  };
  return { element, update };
}
