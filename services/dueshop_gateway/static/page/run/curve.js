// The cost against time while a run goes on, as this page has seen it.

import { byId, fill, svg } from "../dom.js";
import { amount } from "../wording.js";
import { baseline } from "./baseline.js";

const [HEIGHT, TOP, BOTTOM, SIDE] = [170, 24, 26, 20];

export class Curve {
  #points = [];
  #began = null;
  #searching = false;

  add(run, limit) {
    const queued = run.status === "queued";
    byId("progress-heading").textContent = queued ? "Waiting for a worker" : "Looking for a better plan";
    byId("progress-note").textContent = queued
      ? "The run is stored, and starts when one is free."
      : limit
        ? `For up to ${amount(limit)} s; it ends early on a proof`
        : "";
    if (run.cost == null) return fill(byId("curve"));
    // The search's own clock takes over at its first report: it may have queued, or begun before this page.
    const search = run.candidates.find(({ method }) => method === "search");
    if (search && !this.#searching) {
      this.#searching = true;
      this.#began = performance.now() - search.seconds * 1000;
      this.#points = [];
    }
    this.#began ??= performance.now();
    this.#points.push([(performance.now() - this.#began) / 1000, run.cost]);
    fill(byId("curve"), this.#draw(byId("curve").clientWidth, limit, baseline(run)));
  }

  #draw(width, limit, before) {
    const [seconds, cost] = this.#points.at(-1);
    const highest = (before ?? this.#points[0][1]) || 1;
    const longest = Math.max(limit, seconds, 1);
    const floor = HEIGHT - BOTTOM;
    const x = (time) => SIDE + ((width - 2 * SIDE) * time) / longest;
    const y = (value) => floor - ((floor - TOP) * Math.min(value, highest)) / highest;
    const steps = `M${SIDE} ${y(highest)}${this.#points.map(([time, value]) => `H${x(time)}V${y(value)}`).join("")}`;
    const level = (name, at) => svg("path", { class: name, d: `M${SIDE} ${at}H${width - SIDE}` });
    const label = (at, height, words, anchor, name) =>
      svg("text", { x: at, y: height, "text-anchor": anchor, class: name }, words);
    const flipped = x(seconds) > width - 110;
    return svg(
      "svg",
      {
        width,
        height: HEIGHT,
        role: "img",
        "aria-label": `The cost has gone from ${amount(highest)} to ${amount(cost)}`,
      },
      svg("path", { class: "area", d: `${steps}V${floor}H${SIDE}z` }),
      level("floor", floor),
      before !== null && [
        level("before", y(before)),
        label(width - SIDE, y(before) - 7, `Best of the four methods: ${amount(before)}`, "end"),
      ],
      svg("path", { class: "cost", d: steps }),
      svg("circle", { cx: x(seconds), cy: y(cost), r: 4 }),
      label(
        x(seconds) + (flipped ? -8 : 10),
        y(cost) + (y(cost) > floor - 24 ? -8 : 17),
        amount(cost),
        flipped ? "end" : "start",
        "latest",
      ),
      label(SIDE, HEIGHT - 9, "0 s", "start"),
      label(width - SIDE, HEIGHT - 9, `${Math.round(longest)} s`, "end"),
    );
  }
}
