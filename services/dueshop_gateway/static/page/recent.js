// Lists of runs, newest first. Each is a link that can be shared.

import { pause, requestJson } from "./api.js";
import { byId, fill, html } from "./dom.js";
import { patiently, reporting } from "./notice.js";
import { reveal } from "./views.js";
import { STATUSES, amount, hasEnded, moment, runName } from "./wording.js";

/** The short list beside the files. It is kept fresh while a run in it is under way. */
export async function showRecent(signal) {
  for (let shown = null; ; await pause(2)) {
    const { runs } = await patiently(() => requestJson("v1/runs?limit=8", { signal }), signal);
    if (JSON.stringify(runs) !== shown) fill(byId("recent"), rows(runs));
    shown = JSON.stringify(runs);
    if (runs.every(hasEnded)) return;
  }
}

export async function showHistory(signal) {
  fill(byId("all-runs"));
  reveal("history", "Runs");
  const extend = async (cursor) => {
    byId("older").hidden = true;
    const query = new URLSearchParams({ limit: 50, ...(cursor && { cursor }) });
    const { runs, next } = await patiently(() => requestJson(`v1/runs?${query}`, { signal }), signal);
    if (runs.length || !cursor) byId("all-runs").append(...rows(runs));
    byId("older").hidden = !next;
    byId("older").onclick = reporting(() => extend(next));
  };
  await extend(null);
}

function rows(runs) {
  if (runs.length) return runs.map(row);
  return [
    html(
      "li",
      { class: "muted none" },
      "No runs yet. Each plan you make is kept here, with a link to share.",
    ),
  ];
}

function row(run) {
  const outcome =
    run.status === "succeeded"
      ? html("span", { class: "figure" }, html("span", { class: "muted small" }, "cost "), amount(run.cost))
      : html("span", { class: `badge ${run.status}` }, STATUSES[run.status]);
  const when = html("span", { class: "muted small" }, moment(run.created_at));
  return html(
    "li",
    {},
    html("a", { href: `#/runs/${run.id}` }, html("strong", {}, runName(run)), outcome, when),
  );
}
