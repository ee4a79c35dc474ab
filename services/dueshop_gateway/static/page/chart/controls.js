// The page's one chart, joined to its buttons, the pointer and the keyboard.

import { byId } from "../dom.js";
import { Chart } from "./chart.js";
import { listenToKeys } from "./keyboard.js";
import { listenToPointer } from "./pointer.js";

export const chart = new Chart();

listenToPointer(byId("chart"), chart);
listenToKeys(byId("chart"), chart);

byId("zoom-in").onclick = () => chart.zoom(2);
byId("zoom-out").onclick = () => chart.zoom(0.5);
byId("zoom-fit").onclick = () => chart.fit();

for (const button of byId("lanes").children) {
  button.onclick = () => {
    for (const other of byId("lanes").children) other.ariaPressed = String(other === button);
    chart.setLanes(button.dataset.lanes);
  };
}

byId("find-job").oninput = ({ target }) => {
  const wanted = target.value.trim().toLowerCase();
  const ids = chart.plan?.schedule.jobs.map(({ id }) => id.toLowerCase()) ?? [];
  const job = ids.includes(wanted) ? ids.indexOf(wanted) : ids.findIndex((id) => id.includes(wanted));
  target.ariaInvalid = String(job < 0);
  chart.find(wanted && job >= 0 ? job : null);
};
