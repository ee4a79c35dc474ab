// Why the files were refused: each fault at its place, with the control that settles it.

import { byId, fillGradually, html } from "../dom.js";
import { controlFor } from "./settings.js";

// A fault in a table begins with its file, row and column. One in a JSON document has only its pointer.
const PLACE = /^(.{1,200}?(?:\.(?:csv|tsv|txt|xlsx|xlsm|json|fjs)\b|, (?:row|line|sheet) ).{0,200}?): (.+)$/is;
const FLAG = /(--[a-z]+(?:-[a-z]+)*)/;

export function showFaults(faults) {
  fillGradually(byId("faults"), byId("faults-more"), faults, faultRow, 8);
  const wanted = faults.flatMap(({ detail }) => detail.split(FLAG).filter((_, index) => index % 2).map(controlFor));
  for (const control of byId("review").elements) control.classList.toggle("wanted", wanted.includes(control));
  for (const control of wanted.filter(Boolean)) {
    control.labels[0].hidden = false;
    byId("reading-options").open = true;
  }
}

/** A message with each command-line flag that it names turned into a way to that control. */
export function withControls(message) {
  return message.split(FLAG).map((part, index) => {
    const control = index % 2 === 1 && controlFor(part);
    if (!control) return part;
    const go = () => {
      byId("reading-options").open = true;
      control.labels[0].hidden = false;
      control.focus();
    };
    const name = control.labels[0].firstChild.textContent.split(",")[0].trim();
    return html("button", { type: "button", class: "link", onclick: go }, name);
  });
}

function faultRow({ pointer, detail }) {
  const [, place, cause = detail] = detail.match(PLACE) ?? [];
  const where = place ? html("strong", {}, place) : pointer && html("code", {}, pointer);
  return html("li", {}, where, html("p", {}, withControls(cause)));
}
