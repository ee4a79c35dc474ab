// Requests to the gateway. Paths are relative, so the page also works behind a proxy's prefix.

import { askForKey, currentKey } from "./key.js";

/** A request that failed. `status` is 0 when nothing answered; `errors` are a 422's faults. */
export class Refusal extends Error {
  constructor(status, problem = {}) {
    super(problem.detail ?? problem.title ?? `The service answered with status ${status}.`);
    this.status = status;
    this.errors = problem.errors ?? [];
  }

  get passing() {
    return [0, 502, 503, 504].includes(this.status);
  }
}

export async function request(path, options = {}) {
  for (;;) {
    const key = currentKey();
    const response = await send(path, options, key);
    if (response.ok) return response;
    if (response.status === 401 && (currentKey() !== key || (await askForKey()))) continue;
    throw new Refusal(response.status, await response.json().catch(() => ({})));
  }
}

export const requestJson = async (path, options) => (await request(path, options)).json();

export function runPath(id, part = "", query = {}) {
  const given = Object.entries(query).filter(([, value]) => value != null);
  return `v1/runs/${encodeURIComponent(id)}${part}${given.length ? `?${new URLSearchParams(given)}` : ""}`;
}

export const pause = (seconds) => new Promise((resolve) => setTimeout(resolve, seconds * 1000));

/** For a series of requests of which only the last matters: each call aborts the signal before. */
export function latestOnly() {
  let controller = null;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}

async function send(path, options, key) {
  const headers = { ...options.headers, ...(key && { Authorization: `Bearer ${key}` }) };
  try {
    return await fetch(path, { ...options, headers });
  } catch (error) {
    if (error.name === "AbortError") throw error;
    throw new Refusal(0, { detail: "The service does not answer. Check that it is running." });
  }
}
