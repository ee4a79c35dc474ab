// What the service made of the files.

import { byId, fill, fillGradually, html } from "../dom.js";
import { warningList } from "../remarks.js";
import { amount, inUnits, inZone, point } from "../wording.js";
import { withButtons } from "./offers.js";

const MOST_STEPS = 12;

export function showUnderstood({ summary, notes = [], warnings, problem }) {
  const facts = [
    ["Jobs", amount(summary.jobs)],
    ["Operations", amount(summary.operations)],
    ["Machines", amount(summary.machines)],
    problem.start && [
      `Starts, ${problem.timezone ?? "UTC"} time`,
      point(inZone(problem.start, problem.timezone), { year: true }),
    ],
  ];
  const fact = ([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value));
  fill(byId("summary"), facts.filter(Boolean).map(fact));
  fill(byId("reading-warnings"), warningList(warnings)).hidden = warnings.length === 0;
  fill(
    byId("note-list"),
    notes.map((note) => html("li", {}, withButtons(note))),
  );
  byId("notes").hidden = notes.length === 0;
  fillGradually(byId("preview"), byId("preview-more"), problem.jobs, (job) => jobRow(job, problem), 5);
}

function jobRow({ id, due, operations }, { time_unit: unit, timezone }) {
  const way = ({ machine, duration }) => [
    machine,
    html("span", { class: "muted" }, ` ${inUnits(duration, unit)}`),
  ];
  const step = (operation) =>
    html(
      "li",
      {},
      (operation.alternatives ?? [operation]).map((each, index) => [index > 0 && " or ", way(each)]),
    );
  const rest = operations.length - MOST_STEPS;
  const steps = [
    operations.slice(0, MOST_STEPS).map(step),
    rest > 0 && html("li", { class: "muted" }, `${rest} more`),
  ];
  return html(
    "tr",
    {},
    html("th", { scope: "row" }, id),
    html("td", { class: "unbroken" }, due == null ? "–" : point(inZone(due, timezone))),
    html("td", {}, html("ol", { class: "steps" }, steps)),
  );
}
