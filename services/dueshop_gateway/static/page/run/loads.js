// How busy each machine is, busiest first.

import { byId, fillGradually, html, meter } from "../dom.js";
import { percent, workingTime } from "../wording.js";

export function showLoads({ schedule: { machines, time_unit: unit } }) {
  const busiest = machines.toSorted((a, b) => b.utilisation - a.utilisation);
  fillGradually(byId("loads"), byId("loads-more"), busiest, (machine) => row(machine, unit), 12);
}

function row({ id, load, setup, downtime, utilisation }, unit) {
  const time = (value) => (value ? workingTime(value, unit) : "–");
  const share = (value) => (utilisation * value) / (load + setup);
  return html(
    "tr",
    {},
    html("th", { scope: "row" }, id),
    html("td", {}, meter(["working", share(load)], ["setup", share(setup)])),
    html("td", { class: "figure" }, utilisation === null ? "–" : percent(utilisation)),
    [load, setup, downtime].map((value) => html("td", { class: "figure muted" }, time(value))),
  );
}
