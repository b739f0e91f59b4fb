// The playground's job. It lasts as long as the browser's tab.

import { fromLatin1, toLatin1 } from "./bytes.js";

/** @import { Bytes } from "../lib/types.js" */

const KEY = "platen-draft";
const MOST_KEPT_BYTES = 256 << 10;
const kept = JSON.parse(sessionStorage.getItem(KEY) ?? "null");

export const draft = {
  /** @type {Bytes | null} Null until there has been one. */
  bytes: kept && fromLatin1(kept.job),
  /** @type {string} */
  model: kept?.model ?? "",

  /**
   * @param {Bytes} bytes
   * @param {string} model
   */
  set(bytes, model) {
    this.bytes = bytes;
    this.model = model;
    if (bytes.length > MOST_KEPT_BYTES) sessionStorage.removeItem(KEY);
    else sessionStorage.setItem(KEY, JSON.stringify({ job: toLatin1(bytes), model }));
  },
};
