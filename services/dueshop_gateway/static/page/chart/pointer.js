// The mouse, pen and finger on the chart: hover, click, drag, double-click and wheel.

import { hideTip, showTip } from "./tip.js";

const SLACK = 4; // pixels that a click may wander before it is a drag

export function listenToPointer(element, chart) {
  let press = null;
  const anchor = (event) => {
    const { left, width } = chart.drawing.extent;
    return Math.min(Math.max((event.clientX - left) / width, 0), 1);
  };
  const on = (type, act, options) =>
    element.addEventListener(type, (event) => chart.drawing && act(event), options);
  const release = () => {
    press = null;
    element.classList.remove("dragging");
  };
  const describe = (event) => {
    const mark = event.target.closest("[data-details]");
    if (mark) showTip(mark, event.clientX, event.clientY);
    else hideTip();
  };

  on("pointerdown", (event) => {
    if (event.button === 0 && event.target !== element) press = { x: event.clientX, dragging: false };
  });
  on("pointermove", (event) => {
    if (!event.buttons) release();
    if (!press) return describe(event);
    if (!press.dragging && Math.abs(event.clientX - press.x) < SLACK) return;
    element.setPointerCapture(event.pointerId);
    element.classList.add("dragging");
    chart.pan((press.x - event.clientX) / chart.drawing.extent.width);
    press = { x: event.clientX, dragging: true };
  });
  on("pointerup", (event) => {
    if (press && !press.dragging) {
      const job = event.target.closest("[data-job]")?.dataset.job;
      chart.toggle(job === undefined ? null : Number(job));
      describe(event);
    }
    release();
  });
  on("pointercancel", release);
  on("pointerleave", (event) => event.pointerType === "mouse" && hideTip());
  on("dblclick", (event) => chart.zoom(event.shiftKey ? 0.5 : 2, anchor(event)));
  on(
    "wheel",
    (event) => {
      // A trackpad's pinch arrives as Ctrl and the wheel. The plain wheel is left to scroll the page.
      if (event.ctrlKey || event.metaKey) {
        chart.zoom(Math.exp(-Math.min(Math.max(event.deltaY, -40), 40) / 100), anchor(event));
      } else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
        chart.pan(event.deltaX / chart.drawing.extent.width);
      } else return hideTip();
      event.preventDefault();
    },
    { passive: false },
  );
}
