// Each method's answer, side by side. Choosing one shows its plan.

import { byId, fill, html, meter } from "../dom.js";
import { amount, methodName } from "../wording.js";

export function showCandidates(run, viewed, choose) {
  const row = byId("candidates");
  const dearest = Math.max(...run.candidates.map(({ cost }) => cost ?? 0));
  byId("comparison").hidden = run.cost === null;
  // The buttons are kept while a run goes on, so that neither a click nor the focus is lost.
  const methods = run.candidates.map(({ method }) => method).join();
  if (row.dataset.methods !== methods)
    fill(
      row,
      run.candidates.map(() => html("button", { class: "card" })),
    );
  row.dataset.methods = methods;
  run.candidates.forEach((candidate, index) => {
    const button = row.children[index];
    const viewable = candidate.cost != null;
    button.ariaPressed = String(viewable && candidate.method === viewed);
    button.ariaDisabled = String(!viewable);
    button.onclick = () => viewable && choose(candidate.method);
    fill(button, contents(candidate, candidate.method === run.method, dearest));
  });
}

function contents({ method, cost, seconds, error }, isBest, dearest) {
  const name = html("span", { class: "small" }, methodName(method));
  if (cost == null) {
    return [name, html("strong", {}, "No plan"), html("span", { class: "muted small" }, error)];
  }
  const took =
    seconds == null ? "" : seconds < 1 ? `${Math.ceil(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
  const figures = [
    html("strong", {}, amount(cost)),
    isBest && html("span", { class: "badge succeeded" }, "Best"),
    html("span", { class: "muted small took" }, took),
  ];
  return [
    name,
    html("span", { class: "row" }, figures),
    meter([isBest ? "working" : "down", cost / dearest]),
  ];
}
