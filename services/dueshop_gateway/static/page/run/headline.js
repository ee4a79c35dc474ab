// The four figures that sum up the plan on show.

import { byId, fill, html } from "../dom.js";
import { MEASURES, amount, counted, hasEnded, inUnits, methodName, percent, point } from "../wording.js";
import { baseline } from "./baseline.js";

export function showHeadline(run, problem, schedule, chosen) {
  const objective = problem.objective ?? "earliness_tardiness";
  const cost = chosen && schedule ? schedule.cost : run.cost;
  const method = chosen && schedule ? schedule.method : run.method;
  const unit = objective === "earliness_tardiness" ? null : problem.time_unit;
  const worded = (value) => inUnits(value, unit);
  const name = MEASURES[objective] + (hasEnded(run) ? "" : " so far");
  const figures = [
    [name, ...(cost == null ? [] : [worded(cost), source(run, method, cost, worded)])],
    ["Saving over the four methods", ...saving(run, cost, worded)],
    ["Proof", ...(cost == null ? [] : proof(run, cost, worded))],
    schedule ? punctuality(schedule) : ["Done by their due date"],
  ];
  fill(byId("headline"), figures.map(figure));
}

function figure([name, value = "–", note = "", tone = ""]) {
  return html(
    "div",
    {},
    html("dt", {}, name),
    html("dd", { class: `value ${tone}` }, value),
    html("dd", { class: "muted small" }, note),
  );
}

function source(run, method, cost, worded) {
  if (cost > run.cost) return `${methodName(method)}; the best is ${worded(run.cost)}`;
  return `Found by ${method === "search" ? "the search" : methodName(method)}`;
}

function saving(run, cost, worded) {
  const before = baseline(run);
  if (cost == null) return [];
  if (before === null) return ["–", hasEnded(run) ? "Only the search found a plan" : ""];
  if (cost < before)
    return [
      percent(1 - cost / before),
      `${worded(before - cost)} less than their best, ${worded(before)}`,
      "good-text",
    ];
  if (cost > before) return ["None", `${worded(cost - before)} more than their best`];
  if (!hasEnded(run)) return ["–", "None yet"];
  const search = run.candidates.find(({ method }) => method === "search");
  if (!search) return ["None", "The search was left out"];
  if (search.cost == null) return ["None", "The search gave no plan"];
  return ["None", search.cost < cost ? "This is the best of the four" : "One of them was already as good"];
}

function proof({ optimal, cost: best, lower_bound: bound }, cost, worded) {
  if (optimal && cost === best) return ["Optimal", "Proven: no plan does better", "good-text"];
  if (cost > best)
    return ["Not optimal", optimal ? `The optimum is ${worded(best)}` : "Another candidate does better"];
  if (bound === null) return ["Not proven", "A better plan may exist"];
  if (bound === 0) return ["Not proven", "The lower bound is 0; a better plan may exist"];
  const gap = Math.ceil((100 * (cost - bound)) / cost) / 100; // rounded up, so that the claim stays true
  return [
    gap > 0 && gap < 0.25 ? `Within ${percent(gap)}` : "Not proven",
    `No plan can go below ${worded(bound)}`,
  ];
}

function punctuality({ jobs }) {
  const due = jobs.filter((job) => "due" in job).length;
  if (due === 0) {
    const last = jobs.reduce((latest, job) => (job.completion > latest.completion ? job : latest));
    return ["Last job done", point(last.completion_at ?? last.completion), "No job has a due date"];
  }
  const late = jobs.filter((job) => job.tardiness > 0).length;
  const early = jobs.filter((job) => job.earliness > 0).length;
  const note = [late && `${counted(late, "job")} late`, early && `${amount(early)} early`]
    .filter(Boolean)
    .join(", ");
  return [
    "Done by their due date",
    `${amount(due - late)} of ${amount(due)}`,
    note || "Every job is on time",
  ];
}
