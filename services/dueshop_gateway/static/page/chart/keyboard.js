// The keyboard on the chart: a cursor that moves between operations, and keys to zoom and pan.

import { announce } from "../dom.js";
import { hideTip, showTip } from "./tip.js";

export function listenToKeys(element, chart) {
  let place = null; // the cursor's job and step, which outlast a redrawing
  const current = () => place && chart.drawing.operation(place);

  function moveTo(mark) {
    if (!mark) return;
    current()?.classList.remove("cursor");
    place = { ...mark.dataset };
    mark.classList.add("cursor");
    mark.scrollIntoView({ block: "nearest", inline: "nearest" });
    const box = mark.getBoundingClientRect();
    showTip(mark, box.left, box.bottom - 10);
    announce(mark.dataset.details.replaceAll("\n", ", "));
  }

  function move(next) {
    const from = current();
    moveTo(from ? next(from) : chart.drawing.plot.querySelector(".operation"));
  }

  function along(step) {
    move((from) => {
      const lane = [...from.parentNode.querySelectorAll(".operation")];
      const next = lane[lane.indexOf(from) + step];
      if (!next) chart.pan(step / 3);
      return next;
    });
  }

  function anchor() {
    const { left, width } = chart.drawing.extent;
    return current() ? Math.min(Math.max((middle(current()) - left) / width, 0), 1) : 0.5;
  }

  const keys = {
    ArrowLeft: (event) => (event.shiftKey ? chart.pan(-0.25) : along(-1)),
    ArrowRight: (event) => (event.shiftKey ? chart.pan(0.25) : along(1)),
    ArrowUp: () => move((from) => across(from, -1)),
    ArrowDown: () => move((from) => across(from, 1)),
    Enter: () => current() && chart.toggle(Number(place.job)),
    " ": () => keys.Enter(),
    "+": () => chart.zoom(2, anchor()),
    "=": () => keys["+"](),
    "-": () => chart.zoom(0.5, anchor()),
    0: () => chart.fit(),
    Escape: () => {
      hideTip();
      chart.follow(null);
    },
  };

  element.addEventListener("keydown", (event) => {
    if (!chart.drawing || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(keys, event.key))
      return;
    event.preventDefault();
    keys[event.key](event);
  });
  element.addEventListener("blur", hideTip);
  element.addEventListener("drawn", () => current()?.classList.add("cursor"));
}

function middle(mark) {
  const { left, right } = mark.getBoundingClientRect();
  return (left + right) / 2;
}

/** The operation nearest in time in the next lane that has any. */
function across(from, step) {
  const lanes = [...from.closest(".plot").querySelectorAll(".lane:has(.operation)")];
  const marks = [...(lanes[lanes.indexOf(from.parentNode) + step]?.querySelectorAll(".operation") ?? [])];
  const distance = (mark) => Math.abs(middle(mark) - middle(from));
  return marks.reduce((best, mark) => (distance(mark) < distance(best) ? mark : best), marks[0]);
}
