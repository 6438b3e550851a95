// Calls to the public API. Every URL is relative, so that the page works under any path prefix.

import { askForKey, storedKey } from "./key.js";

const UNREACHABLE = "Leeway could not be reached. Check your connection, and try again.";

/** A call that failed. Its `faults` are the `errors` of a problem document. */
export class Refusal extends Error {
  constructor(status, faults) {
    super(faults[0].detail);
    Object.assign(this, { status, faults });
  }

  get isTemporary() {
    return [0, 429, 502, 503, 504].includes(this.status);
  }
}

/** The parameters go into a form, since hundreds of resources to level do not fit in a URL. */
export function convert(files, parameters, signal) {
  const body = new FormData();
  for (const file of files) body.append("files", file);
  for (const [name, value] of given(parameters)) body.append(name, value);
  return json("convert", { method: "POST", body, signal });
}

export const check = (file, query) => json("check", { method: "POST", query, body: bodyOf(file) });

export const startSolve = (request) =>
  json("solve", {
    method: "POST",
    query: { wait: 0 },
    body: JSON.stringify(request),
    headers: { "Content-Type": "application/json" },
  });

export const getSolve = (id, wait, signal) => json(solveUrl(id), { query: { wait }, signal });

export const cancelSolve = (id) => json(`${solveUrl(id)}/cancel`, { method: "POST" });

export const listSolves = (query, signal) => json("solves", { query, signal });

export const report = (id, signal) => text(`${solveUrl(id)}/report`, { signal });

export const comparison = (id, older, signal) =>
  text(`${solveUrl(id)}/comparison`, { query: { with: older, format: "html" }, signal });

export const exportSolve = (id, format) => exported(id, "export", { query: { format } });

export const agenda = (id, resource) =>
  exported(id, "agenda", { query: { format: "ics", resource } });

export const writeBack = (id, file, query) =>
  exported(id, "export", { method: "POST", query, body: bodyOf(file) });

const solveUrl = (id) => `solves/${encodeURIComponent(id)}`;

const json = async (path, options) => JSON.parse(await text(path, options));

const text = async (path, options) => (await call(path, options)).content.text();

async function exported(id, route, options) {
  const { content, headers } = await call(`${solveUrl(id)}/${route}`, options);
  return {
    content,
    suffix: headers.get("Content-Disposition").match(/(\.\w+)"$/)[1],
    warnings: JSON.parse(headers.get("Leeway-Warnings") ?? "[]"),
  };
}

const bodyOf = (file) => new Blob([file], { type: "application/octet-stream" });

const given = (parameters) => Object.entries(parameters).filter(([, value]) => value !== undefined);

/** Make a call. If it needs a key, ask the user for one, and make the call again. */
async function call(path, { query = {}, ...options }) {
  const search = String(new URLSearchParams(given(query)));
  const url = search ? `${path}?${search}` : path;
  for (;;) {
    const key = storedKey();
    const headers = { ...options.headers, ...(key && { Authorization: `Bearer ${key}` }) };
    const reply = await send(url, { ...options, headers });
    if (reply.status < 300) return reply;
    if (reply.status !== 401) throw new Refusal(reply.status, await faultsIn(reply));
    await askForKey(key);
  }
}

async function send(url, options) {
  try {
    const reply = await fetch(url, { ...options, cache: "no-store" });
    return { status: reply.status, headers: reply.headers, content: await reply.blob() };
  } catch {
    options.signal?.throwIfAborted();
    throw new Refusal(0, [{ pointer: "", detail: UNREACHABLE }]);
  }
}

async function faultsIn({ status, headers, content }) {
  if (headers.get("Content-Type") === "application/problem+json") {
    return JSON.parse(await content.text()).errors;
  }
  const cause = [413, 414, 431].includes(status)
    ? "found the request too large"
    : "refused the request";
  return [{ pointer: "", detail: `The server in front of Leeway ${cause} (status ${status}).` }];
}
