// The late jobs, latest first, each with where its time went.

import { chart } from "../chart/controls.js";
import { byId, fill, fillGradually, html, meter } from "../dom.js";
import { amount, point, span } from "../wording.js";

const MOST_MACHINES = 3;

export function showLateJobs({ schedule: { jobs, time_unit: unit } }) {
  const late = jobs
    .map((job, index) => ({ ...job, index }))
    .filter((job) => job.why_late)
    .sort((a, b) => b.tardiness - a.tardiness);
  fill(byId("late-heading"), "Late jobs ", late.length > 0 && html("span", { class: "badge failed" }, amount(late.length)));
  byId("late-key").hidden = late.length === 0;
  byId("none-late").hidden = late.length > 0;
  byId("none-late").textContent = jobs.some((job) => "due" in job)
    ? "None. Every job is done by its due date."
    : "None, as no job has a due date.";
  fillGradually(byId("late"), byId("late-more"), late, (job) => row(job, (value) => span(value, unit)), 10);
}

function row({ id, index, tardiness, due, due_at, why_late: why }, worded) {
  const show = () => {
    chart.find(index);
    byId("chart").focus({ preventScroll: true });
    byId("gantt").scrollIntoView({ block: "nearest" });
  };
  const parts = [["working", why.processing + why.wait_after], ["waiting", why.waiting], ["down", why.downtime]];
  const total = parts.reduce((sum, [, time]) => sum + time, 0);
  return html(
    "li",
    {},
    html(
      "div",
      {},
      html("button", { class: "link", title: "Follow it in the chart", onclick: show }, id),
      html("div", { class: "late-text" }, `${worded(tardiness)} late`),
      html("div", { class: "muted small" }, `Due ${point(due_at ?? due)}`),
    ),
    html(
      "div",
      {},
      html("p", {}, cause(why, worded)),
      meter(...parts.map(([name, time]) => [name, time / total])),
      html("p", { class: "muted small" }, account(why, worded)),
    ),
  );
}

/** The one thing that a planner would change: the date, or a machine's queue or hours. */
function cause(why, worded) {
  if (why.late_even_alone) {
    const earliest = point(why.earliest_completion_at ?? why.earliest_completion);
    return `Late even with the shop to itself: its earliest finish is ${earliest}.`;
  }
  const [longest] = why.waiting_for;
  if (!longest) return `Held up by ${worded(why.downtime)} of downtime.`;
  return `Could be on time alone. It waited longest for ${longest.machine}.`;
}

function account({ processing, wait_after, waiting, waiting_for: queues, downtime }, worded) {
  const named = queues.slice(0, MOST_MACHINES).map(({ machine, time }) => `${machine}\u00a0${worded(time)}`);
  if (queues.length > MOST_MACHINES) named.push(`${queues.length - MOST_MACHINES} more`);
  return [
    `${worded(processing)} processing`,
    wait_after && `${worded(wait_after)} between steps`,
    waiting && `${worded(waiting)} waiting (${named.join(", ")})`,
    downtime && `${worded(downtime)} downtime`,
  ]
    .filter(Boolean)
    .join(" · ");
}
