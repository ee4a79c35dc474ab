// The form's choices, as the fields of a multipart request.

import { byId, fill, html } from "../dom.js";
import { counted } from "../wording.js";

const READING = ["date_order", "decimal", "encoding", "separator", "machine_matrix"];
const LISTS = ["columns", "sheets"];
const OVERRIDES = ["start", "timezone", "time_unit", "objective"];
const FROM_THE_PROBLEM = ["objective", "time_limit"];

const form = byId("review");
const touched = new Set();

export function requestBody(files, more = {}) {
  const body = new FormData();
  for (const file of files.values()) body.append("file", file);
  for (const name of READING.filter(chosen)) body.append(name, chosen(name));
  for (const name of LISTS) {
    for (const line of chosen(name).split("\n")) if (line.trim()) body.append(name, line.trim());
  }
  const settings = { ...more };
  for (const name of OVERRIDES.filter(chosen)) settings[name] = chosen(name);
  if (chosen("time_limit")) settings.options = { time_limit: Number(chosen("time_limit")) };
  if (Object.keys(settings).length) body.append("settings", JSON.stringify(settings));
  return body;
}

/** Shows the problem's own objective and time limit, until the planner chooses others. */
export function adoptSettings({ objective = "earliness_tardiness", options }) {
  if (!touched.has("objective")) form.elements.objective.value = objective;
  if (touched.has("time_limit")) return;
  const seconds = Number(options?.time_limit ?? 5);
  const choices = form.elements.time_limit;
  if (![...choices.options].some(({ value }) => Number(value) === seconds)) {
    choices.append(html("option", { value: seconds }, counted(seconds, "second")));
  }
  choices.value = seconds;
}

export function resetSettings() {
  form.reset();
  touched.clear();
  byId("reading-options").open = false;
}

function chosen(name) {
  return FROM_THE_PROBLEM.includes(name) && !touched.has(name) ? "" : form.elements[name].value.trim();
}

form.addEventListener("change", ({ target }) => touched.add(target.name), { capture: true });
fill(
  byId("zones"),
  Intl.supportedValuesOf("timeZone").map((value) => html("option", { value })),
);
