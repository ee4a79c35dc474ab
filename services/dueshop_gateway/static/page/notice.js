// The strip at the top of the page that says why something could not be done.

import { pause } from "./api.js";
import { byId } from "./dom.js";

const HEADINGS = { 0: "No connection.", 401: "A key is needed.", 503: "The service is not ready." };

export function showNotice(error, sequel = "") {
  if (error.name === "AbortError") return;
  byId("notice-heading").textContent = HEADINGS[error.status] ?? "That did not work.";
  byId("notice-detail").textContent =
    error.status === 401 ? "Reload the page to enter one." : `${error.message} ${sequel}`;
  byId("notice").hidden = false;
}

export function clearNotice() {
  byId("notice").hidden = true;
}

/** Wraps what a control does, so that a failure is shown and not lost. */
export const reporting =
  (action) =>
  async (...values) => {
    try {
      clearNotice();
      await action(...values);
    } catch (error) {
      showNotice(error);
    }
  };

/** Tries again for as long as the service or its store is away, saying so meanwhile. */
export async function patiently(attempt, signal) {
  for (let waited = false; ; waited = true) {
    try {
      const answer = await attempt();
      signal.throwIfAborted();
      if (waited) clearNotice();
      return answer;
    } catch (error) {
      signal.throwIfAborted();
      if (!error.passing) throw error;
      showNotice(error, "This page keeps trying.");
      await pause(2);
    }
  }
}
