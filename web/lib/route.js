// The address after the "#" says what is on show: #/PRINTER/VIEW, and /NUMBER for a label or job.

export function currentRoute() {
  const [, printer = "", view = "labels", number = ""] = location.hash.split("/");
  return { printer, view, number: /^\d{1,15}$/.test(number) ? Number(number) : 0 };
}

/**
 * @param {string} printer Its name, which never needs escaping.
 * @param {string} view
 * @param {number} [number]
 */
export function link(printer, view, number) {
  return `#/${printer}/${view}${number ? `/${number}` : ""}`;
}
