// The service draws the chart. This puts its SVG on the page, and stretches it until the next one comes.

import { byId, fill, svg } from "../dom.js";

const TALL = 1100; // pixels past which the chart scrolls by itself, and not with the page

export class Drawing {
  constructor(markup) {
    this.root = document.adoptNode(new DOMParser().parseFromString(markup, "image/svg+xml").documentElement);
    const { from, to, tick } = this.root.dataset;
    this.span = { from: Number(from), to: Number(to), tick: Number(tick) };
    this.plot = this.root.querySelector(".plot");
    // The page shows the details itself, at once and for the keyboard too.
    for (const title of this.root.querySelectorAll("title")) {
      title.parentNode.dataset.details = title.textContent;
      title.remove();
    }
  }

  /** Without its heading, which the page has already, and with an axis that stays in view. */
  mount() {
    const { width, height } = this.root.viewBox.baseVal;
    const axis = this.root.querySelector(".axis");
    const top = axis.y.baseVal.value;
    const cut = this.plot.y.baseVal.value;
    const ruler = svg(
      "svg",
      { class: "ruler", viewBox: `0 ${top} ${width} ${cut - top}`, "aria-hidden": "true" },
      axis,
    );
    for (const name of ["font-family", "font-size"]) ruler.setAttribute(name, this.root.getAttribute(name));
    for (const part of this.root.querySelectorAll(".heading, .paper")) part.remove();
    this.root.setAttribute("viewBox", `0 ${cut} ${width} ${height - cut}`);
    for (const name of ["width", "height"]) this.root.removeAttribute(name);
    this.layers = [axis, this.root.querySelector(".backdrop"), this.plot];
    byId("chart").classList.toggle("tall", height > TALL);
    const { scrollTop } = byId("chart");
    fill(byId("chart"), ruler, this.root).scrollTop = scrollTop;
  }

  stretchTo({ from, to }) {
    const scale = this.plot.width.baseVal.value / (this.span.to - this.span.from);
    for (const layer of this.layers) {
      const { y, height } = layer.viewBox.baseVal;
      layer.setAttribute(
        "viewBox",
        `${(from - this.span.from) * scale} ${y} ${(to - from) * scale} ${height}`,
      );
    }
  }

  /** The plot's left edge and width on the screen. */
  get extent() {
    const box = this.root.getBoundingClientRect();
    const scale = box.width / this.root.viewBox.baseVal.width;
    return {
      left: box.left + this.plot.x.baseVal.value * scale,
      width: this.plot.width.baseVal.value * scale,
    };
  }

  marksOf(job) {
    return [...this.plot.querySelectorAll(`[data-job="${job}"]`)];
  }

  operation({ job, step }) {
    return this.plot.querySelector(`.operation[data-job="${job}"][data-step="${step}"]`);
  }
}
