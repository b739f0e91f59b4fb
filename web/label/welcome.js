// Before the first label: how to send one.

import { address, catalog, fetchBytes } from "../lib/api.js";
import { emptyState, h, option } from "../lib/dom.js";
import { link } from "../lib/route.js";
import { attempt } from "../lib/tasks.js";

/** @import { Printer } from "../lib/printer.js" */

/**
 * A port that listens on every address is reached by the name that this page was.
 * @param {string} listening
 */
const reachable = (listening) => listening.replace(/^(0\.0\.0\.0|\[::\])(?=:)/, location.hostname);

/** @param {Printer} printer */
function ways(printer) {
  const { tcp, ...others } = printer.status.ports;
  const jobs = new URL(address(printer.path("jobs")), location.href);
  return [
    ...(tcp
      ? [
          ["Raw TCP", reachable(tcp)],
          ["From a shell", `platen send tcp://${reachable(tcp)} job.prn`],
        ]
      : []),
    ...Object.entries(others).map(([kind, where]) => [kind.toUpperCase(), reachable(where)]),
    ["HTTP", `curl --data-binary @job.prn ${jobs}`],
  ];
}

/** @param {Printer} printer */
export function welcome(printer) {
  const { auto, language, model } = printer.status;
  const languages = h(
    "select",
    { "aria-label": "The sample's language", hidden: !auto },
    ...catalog.samples.map((sample) => option(sample.language, sample.language.toUpperCase())),
  );
  languages.value = language;
  const printSample = async () => printer.print(await fetchBytes(`samples/${languages.value}`));
  const names = auto ? catalog.samples.map((sample) => sample.language) : [language];
  const understood = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(
    names.map((name) => name.toUpperCase()),
  );
  const page = emptyState(
    "No labels yet",
    `Send ${understood} to this ${auto ? "printer" : model}, and the labels appear here.`,
    h(
      "dl",
      "ways",
      ...ways(printer).flatMap(([name, how]) => [
        h("dt", {}, name),
        h("dd", {}, h("code", {}, how)),
      ]),
    ),
    h(
      "div",
      "actions",
      h("button", { class: "primary", onclick: () => attempt(printSample()) }, "Print a sample"),
      languages,
      h("a", { class: "button", href: link(printer.name, "playground") }, "Write a job"),
    ),
  );
  page.classList.add("welcome");
  page.prepend(h("img", { src: "icon.svg", alt: "", width: 48, height: 48 }));
  return page;
}
