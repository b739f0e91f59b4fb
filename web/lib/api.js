// Requests to the daemon. Addresses are relative, so that a proxy may add a prefix.

/** @import { Bytes, Catalog } from "./types.js" */
/** @typedef {Record<string, string | number | undefined>} Query */
/** @typedef {{method?: string, query?: Query, body?: BodyInit, signal?: AbortSignal}} Options */

/** A refusal, or with status 0 no answer. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} path
 * @param {Query} [query] Empty values are left out.
 */
export function address(path, query = {}) {
  const pairs = Object.entries(query)
    .filter(([, value]) => value !== undefined && value !== "")
    .map(([key, value]) => `${key}=${encodeURIComponent(String(value))}`);
  return `api/v1/${path}${pairs.length > 0 ? "?" : ""}${pairs.join("&")}`;
}

/**
 * @template T
 * @param {string} path
 * @param {Options} options
 * @param {(response: Response) => Promise<T>} read
 */
export async function request(path, { query, ...init }, read) {
  let refusal;
  try {
    const response = await fetch(address(path, query), init);
    if (response.ok) return await read(response);
    const answer = await response.json().catch(() => ({ error: response.statusText }));
    refusal = new ApiError(response.status, answer.error);
  } catch {
    init.signal?.throwIfAborted();
    refusal = new ApiError(0, "the daemon does not answer");
  }
  throw refusal;
}

/** @type {(path: string, options?: Options) => Promise<any>} */
export const fetchJson = (path, options = {}) => request(path, options, (answer) => answer.json());

/** @type {(path: string, options?: Options) => Promise<Blob>} */
export const fetchBlob = (path, options = {}) => request(path, options, (answer) => answer.blob());

/** @type {(path: string, options?: Options) => Promise<Bytes>} */
export const fetchBytes = async (path, options = {}) =>
  new Uint8Array(await request(path, options, (answer) => answer.arrayBuffer()));

/**
 * For catch(): what the daemon no longer has is null.
 * @param {unknown} error
 */
export function ifMissing(error) {
  if (error instanceof ApiError && error.status === 404) return null;
  throw error;
}

/**
 * What is built into the daemon. It is loaded before anything is shown.
 * @type {Catalog}
 */
export const catalog = { models: [], stocks: [], faults: [], codes: [], samples: [] };

export async function loadCatalog() {
  const lists = Object.keys(catalog).map(async (name) => [name, await fetchJson(name)]);
  Object.assign(catalog, Object.fromEntries(await Promise.all(lists)));
}
