// One job's route: its operations stand out, joined in order, and are listed below the chart.

import { byId, fill, html, svg } from "../dom.js";
import { point, span } from "../wording.js";

export function markRoute(drawing, job) {
  drawing.root.querySelector(".route")?.remove();
  for (const mark of drawing.plot.querySelectorAll(".followed")) mark.classList.remove("followed");
  drawing.root.classList.toggle("following", job !== null);
  if (job === null) return;
  const marks = drawing.marksOf(job);
  for (const mark of marks) mark.classList.add("followed");
  const steps = new Map(
    marks.filter((mark) => mark.dataset.step).map((mark) => [Number(mark.dataset.step), mark]),
  );
  const links = [...steps]
    .filter(([step]) => steps.has(step + 1))
    .map(([step, mark]) => link(mark, steps.get(step + 1)));
  drawing.plot.append(svg("path", { class: "route", d: links.join("") }));
}

export function listRoute(plan, job, actions) {
  byId("route").hidden = job === null;
  if (job === null) return;
  const { id, earliness, tardiness, completion, completion_at } = plan.schedule.jobs[job];
  const miss = span(tardiness || earliness, plan.schedule.time_unit);
  const verdict = tardiness ? `, ${miss} late` : earliness ? `, ${miss} early` : "";
  const outcome = `Done ${completion_at ? point(completion_at) : `at ${point(completion)}`}${verdict}`;
  fill(
    byId("route"),
    html(
      "div",
      { class: "row" },
      html("strong", {}, id),
      html("span", { class: tardiness ? "late-text" : "muted" }, outcome),
      html("button", { class: "link controls", onclick: actions.zoom }, "Zoom to it"),
      html("button", { class: "link controls", onclick: actions.clear }, "Clear"),
    ),
    html("ol", { class: "row" }, routeOf(plan, job).slice(0, 100).map(step)),
  );
}

export function routeOf({ schedule }, job) {
  const { id } = schedule.jobs[job];
  return schedule.operations.filter((operation) => operation.job === id).sort((a, b) => a.step - b.step);
}

function step({ machine, start, end, start_at, end_at }) {
  const sameDay = end_at && start_at?.slice(0, 10) === end_at.slice(0, 10);
  const until = sameDay ? end_at.slice(11, 16) : point(end_at ?? end);
  return html(
    "li",
    {},
    html("b", {}, machine),
    " ",
    html("span", { class: "muted" }, `${point(start_at ?? start)} – ${until}`),
  );
}

function link(before, after) {
  const [from, to] = [before, after].map((mark) => mark.getBBox());
  const [x1, y1, x2, y2] = [from.x + from.width, from.y + from.height / 2, to.x, to.y + to.height / 2];
  const bend = Math.min(Math.max((x2 - x1) / 2, 8), 40);
  return `M${x1} ${y1}C${x1 + bend} ${y1} ${x2 - bend} ${y2} ${x2} ${y2}`;
}
