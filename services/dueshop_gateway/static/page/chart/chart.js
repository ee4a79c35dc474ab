// The Gantt chart's state: which plan, which lanes, which stretch of time, and which job is followed.

import { latestOnly, request, runPath } from "../api.js";
import { byId } from "../dom.js";
import { showNotice } from "../notice.js";
import { Drawing } from "./drawing.js";
import { listRoute, markRoute, routeOf } from "./route.js";
import { around, panned, zoomed } from "./span.js";
import { hideTip } from "./tip.js";

const SETTLE = 120; // milliseconds without a gesture before the service is asked to draw

export class Chart {
  drawing = null;
  plan = null;
  #element = byId("chart");
  #lanes = "machine";
  #span = null; // null: the whole plan
  #whole = null;
  #job = null;
  #width = 0;
  #timer = 0;
  #nextSignal = latestOnly();

  constructor() {
    new ResizeObserver(() => {
      const width = this.#element.clientWidth;
      if (this.drawing && width && width !== this.#width) this.#drawSoon();
    }).observe(this.#element);
  }

  /** The zoom and the followed job carry over, so that candidates can be compared at the same place. */
  async show(plan) {
    this.plan = plan;
    this.#listRoute();
    await this.#draw();
  }

  clear() {
    this.#interrupt();
    this.drawing = this.plan = this.#span = this.#whole = this.#job = null;
    this.#element.replaceChildren();
    this.#listRoute();
  }

  /** What the service needs to draw the chart as it is now. */
  get query() {
    const [from, to] = [this.#span?.from, this.#span?.to].map((time) => time?.toFixed(6));
    return { lanes: this.#lanes, from, to };
  }

  setLanes(lanes) {
    this.#lanes = lanes;
    this.#drawSoon(0);
  }

  zoom(factor, anchor = 0.5) {
    if (this.drawing) this.#move(zoomed(this.#span ?? this.#whole, this.#whole, factor, anchor));
  }

  pan(share) {
    if (this.#span) this.#move(panned(this.#span, this.#whole, share));
  }

  fit() {
    this.#move(null);
  }

  toggle(job) {
    this.follow(job === this.#job ? null : job);
  }

  follow(job) {
    this.#job = job;
    if (this.drawing) markRoute(this.drawing, job);
    this.#listRoute();
  }

  /** Follows a job that was chosen outside the chart, and so may be out of sight. */
  find(job) {
    this.follow(job);
    if (job === null || !this.drawing) return;
    const [mark] = this.drawing.marksOf(job);
    if (!mark || this.#span) this.#zoomToJob();
    if (mark) {
      const offset = mark.getBoundingClientRect().top - this.#element.getBoundingClientRect().top;
      this.#element.scrollTop += offset - this.#element.clientHeight / 2;
    }
  }

  #zoomToJob() {
    if (!this.drawing) return;
    const route = routeOf(this.plan, this.#job);
    this.#move(around(route[0].start, this.plan.schedule.jobs[this.#job].completion, this.#whole));
  }

  #listRoute() {
    const clear = () => {
      this.follow(null);
      this.#element.focus({ preventScroll: true });
    };
    listRoute(this.plan, this.#job, { zoom: () => this.#zoomToJob(), clear });
  }

  #move(span) {
    if (!this.drawing || (span === null && this.#span === null)) return;
    this.#span = span;
    hideTip();
    this.drawing.stretchTo(span ?? this.#whole);
    this.#drawSoon();
  }

  #interrupt() {
    clearTimeout(this.#timer);
    return this.#nextSignal();
  }

  #drawSoon(delay = SETTLE) {
    if (!this.plan) return;
    this.#interrupt();
    this.#element.ariaBusy = "true";
    this.#timer = setTimeout(() => this.#draw().catch(showNotice), delay);
  }

  async #draw() {
    const signal = this.#interrupt();
    const { id, schedule } = this.plan;
    this.#element.ariaBusy = "true";
    this.#width = this.#element.clientWidth;
    const query = {
      format: "svg",
      method: schedule.method,
      width: Math.max(this.#width, 320),
      ...this.query,
    };
    try {
      const markup = await (await request(runPath(id, "/schedule", query), { signal })).text();
      if (!signal.aborted) this.#mount(new Drawing(markup));
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      if (!signal.aborted) this.#element.ariaBusy = "false";
    }
  }

  #mount(drawing) {
    this.drawing = drawing;
    if (!this.#span) this.#whole = drawing.span;
    drawing.mount();
    markRoute(drawing, this.#job);
    this.#element.classList.toggle("zoomed", this.#span !== null);
    this.#element.dispatchEvent(new Event("drawn"));
  }
}
