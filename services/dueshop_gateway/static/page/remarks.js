// What the service has to say about a problem that it accepts.

import { html } from "./dom.js";
import { counted } from "./wording.js";

export function warningList(warnings) {
  if (!warnings.length) return null;
  return html(
    "details",
    { class: "callout", open: warnings.length <= 3 },
    html("summary", {}, counted(warnings.length, "warning")),
    html(
      "ul",
      {},
      warnings.map(({ detail }) => html("li", {}, detail)),
    ),
  );
}

export function noteList(notes) {
  if (!notes.length) return null;
  return html(
    "details",
    { class: "card padded controls" },
    html("summary", {}, "How the files were read"),
    html(
      "ul",
      {},
      notes.map((note) => html("li", {}, note)),
    ),
  );
}
