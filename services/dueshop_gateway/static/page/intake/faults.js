// Why the files were refused: each fault at its place, with the control that settles it.

import { byId, fillGradually, html } from "../dom.js";
import { markWanted, withButtons } from "./offers.js";

// A fault in a table begins with its file, row and column. One in a JSON document has only its pointer.
const PLACE =
  /^(.{1,200}?(?:\.(?:csv|tsv|txt|xlsx|xlsm|json|fjs)\b|, (?:row|line|sheet) ).{0,200}?): (.+)$/is;

export function showFaults(faults) {
  fillGradually(byId("faults"), byId("faults-more"), faults, faultRow, 8);
  markWanted(faults.map(({ detail }) => detail));
}

function faultRow({ pointer, detail }) {
  const [, place, cause = detail] = detail.match(PLACE) ?? [];
  const where = place ? html("strong", {}, place) : pointer && html("code", {}, pointer);
  return html("li", {}, where, html("p", {}, withButtons(cause)));
}
