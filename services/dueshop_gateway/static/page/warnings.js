// Things that are allowed but suspicious.

import { html } from "./dom.js";
import { counted } from "./wording.js";

export function warningList(warnings) {
  if (!warnings.length) return null;
  return html(
    "details",
    { class: "callout", open: warnings.length <= 3 },
    html("summary", {}, counted(warnings.length, "warning")),
    html("ul", {}, warnings.map(({ detail }) => html("li", {}, detail))),
  );
}
