// The tables that the benchmark prints, as Markdown.

export const figure = (value) =>
  value.toLocaleString(
    "en-US",
    value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 },
  );

export function table(heading, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |\n`;
  return line(heading) + `|${"---|".repeat(heading.length)}\n` + rows.map(line).join("");
}

function row(what, value, unit, target, met) {
  return [what, `${figure(value)} ${unit}`, target, met ? "yes" : "**no**"];
}

// Rows of the table of targets.
export const atMost = (what, value, unit, most) =>
  row(what, value, unit, `at most ${figure(most)}`, value <= most);
export const atLeast = (what, value, unit, least) =>
  row(what, value, unit, `at least ${figure(least)}`, value >= least);
export const plain = (what, value, unit) => [what, `${figure(value)} ${unit}`, "", ""];
