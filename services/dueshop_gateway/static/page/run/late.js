// The late jobs, latest first, each with where its time went.

import { chart } from "../chart/controls.js";
import { byId, fill, fillGradually, html, meter } from "../dom.js";
import { amount, point, span, workingTime } from "../wording.js";

const MOST_MACHINES = 2;

export function showLateJobs({ schedule: { jobs, time_unit: unit } }) {
  const late = jobs
    .map((job, index) => ({ ...job, index }))
    .filter((job) => job.why_late)
    .sort((a, b) => b.tardiness - a.tardiness);
  fill(
    byId("late-heading"),
    "Late jobs ",
    late.length > 0 && html("span", { class: "badge failed" }, amount(late.length)),
  );
  byId("none-late").hidden = late.length > 0;
  byId("none-late").textContent = jobs.some((job) => "due" in job)
    ? "None. Every job is done by its due date."
    : "None, as no job has a due date.";
  fillGradually(byId("late"), byId("late-more"), late, (job) => row(job, unit), 6);
}

function row({ id, index, tardiness, due, due_at, why_late: why }, unit) {
  const worded = (time) => workingTime(time, unit);
  const show = () => {
    chart.find(index);
    byId("chart").focus({ preventScroll: true });
    byId("gantt").scrollIntoView({ block: "nearest" });
  };
  const parts = [
    ["working", why.processing, "Processing"],
    ["resting", why.wait_after, "Between steps"],
    ["waiting", why.waiting, "Waiting"],
    ["down", why.downtime, "Downtime"],
  ].filter(([, time]) => time > 0);
  const key = ([name, time, words]) => [
    html("span", { class: `key ${name}` }, `${words} ${worded(time)}`),
    " ",
  ];
  const total = parts.reduce((sum, [, time]) => sum + time, 0);
  return html(
    "li",
    {},
    html(
      "div",
      {},
      html("button", { class: "link", title: "Follow it in the chart", onclick: show }, id),
      html("div", { class: "late-text" }, `${span(tardiness, unit)} late`),
      html("div", { class: "muted small" }, `Due ${point(due_at ?? due)}`),
    ),
    html(
      "div",
      {},
      html("p", {}, cause(why, worded)),
      meter(...parts.map(([name, time]) => [name, time / total])),
      html("p", { class: "muted small" }, parts.map(key)),
    ),
  );
}

/** What a planner would have to change: the date, or a machine's queue or hours. */
function cause(why, worded) {
  const queues = why.waiting_for
    .slice(0, MOST_MACHINES)
    .map(({ machine, time }) => `${machine} (${worded(time)})`);
  const others = why.waiting_for.length - queues.length;
  if (others) queues.push(`${others} more`);
  const waited = queues.length ? `Waited for ${new Intl.ListFormat("en-GB").format(queues)}.` : "";
  const earliest = point(why.earliest_completion_at ?? why.earliest_completion);
  return why.late_even_alone
    ? [html("strong", {}, "Late even alone in the shop:"), ` its earliest finish is ${earliest}. ${waited}`]
    : `${waited || "Held up by downtime."} On time if alone.`;
}
