// One run: followed until it ends, with the best plan so far on show.

import { pause, request, requestJson, runPath } from "../api.js";
import { chart } from "../chart/controls.js";
import { announce, byId, fill } from "../dom.js";
import { patiently, reporting } from "../notice.js";
import { reveal } from "../views.js";
import { noteList, warningList } from "../remarks.js";
import { STATUSES, amount, counted, hasEnded, methodName, moment, runName } from "../wording.js";
import { showCandidates } from "./candidates.js";
import { Curve } from "./curve.js";
import { showHeadline } from "./headline.js";
import { showLateJobs } from "./late.js";
import { showLoads } from "./loads.js";
import "./sharing.js";

const POLL = 0.4; // seconds
const REDRAW = 3000; // least milliseconds between the plans of a run that is still improving

export async function showRun(id, signal) {
  const ask = (part, query) => patiently(() => requestJson(runPath(id, part, query), { signal }), signal);
  reveal("opening");
  chart.clear();
  const [run, problem] = await Promise.all([ask(""), ask("/problem")]);
  await new RunView(run, problem, ask, signal).follow();
}

class RunView {
  #chosen = null; // the candidate that the planner picked; null follows the best
  #schedule = null;
  #loads = 0;
  #loadedAt = -Infinity;
  #curve = new Curve();

  constructor(run, problem, ask, signal) {
    Object.assign(this, { run, problem, ask, signal });
    byId("find-job").value = "";
    byId("stop").disabled = false;
    byId("stop").onclick = reporting(() => this.#stop());
    this.#showState();
    reveal("run", runName(run));
  }

  async follow() {
    while (!hasEnded(this.run)) {
      this.#curve.add(this.run, Number(this.problem.options?.time_limit ?? 5));
      if (this.#isStale()) await this.#load();
      const [run] = await Promise.all([this.ask(""), pause(POLL)]);
      this.signal.throwIfAborted();
      this.run = run;
      this.#showState();
    }
    if (this.run.status === "failed") return announce("The run failed.");
    await this.#load();
    announce(`Finished, at a cost of ${amount(this.run.cost)}.`);
  }

  #isStale() {
    if (this.run.cost == null || performance.now() - this.#loadedAt < REDRAW) return false;
    return !this.#schedule || (!this.#chosen && this.#schedule.cost !== this.run.cost);
  }

  async #stop() {
    await request(runPath(this.run.id, "/stop"), { method: "POST" });
    byId("stop").disabled = true;
    byId("run-name").focus({ preventScroll: true });
  }

  async #load() {
    const turn = ++this.#loads;
    const schedule = await this.ask("/schedule", { method: this.#chosen });
    if (turn !== this.#loads) return;
    this.#schedule = schedule;
    const plan = { id: this.run.id, name: runName(this.run), schedule };
    this.#showState();
    byId("gantt-method").textContent = methodName(schedule.method) + (hasEnded(this.run) ? "" : ", so far");
    showLateJobs(plan);
    showLoads(plan);
    fill(byId("remarks"), warningList(schedule.warnings), noteList(this.run.notes));
    await patiently(() => chart.show(plan), this.signal);
    this.#loadedAt = performance.now();
  }

  #showState() {
    const { run, problem } = this;
    const operations = problem.jobs.reduce((count, job) => count + job.operations.length, 0);
    const failed = run.status === "failed";
    byId("run-name").textContent = runName(run);
    byId("run-status").textContent = STATUSES[run.status];
    byId("run-status").className = `badge ${run.status}`;
    byId("run-facts").textContent =
      `${counted(problem.jobs.length, "job")} · ${counted(operations, "operation")} · ${moment(run.created_at)}`;
    byId("failure").hidden = !failed;
    byId("failure-detail").textContent = run.error ?? "";
    byId("stop").hidden = byId("progress").hidden = hasEnded(run);
    byId("plan").hidden = failed || !this.#schedule;
    byId("downloads").hidden = byId("print").hidden = !hasEnded(run) || byId("plan").hidden;
    byId("headline").hidden = run.cost === null;
    showHeadline(run, problem, this.#schedule, this.#chosen);
    showCandidates(
      run,
      this.#chosen ?? run.method,
      reporting((method) => this.#choose(method)),
    );
  }

  #choose(method) {
    this.#chosen = method === this.run.method ? null : method;
    return this.#load();
  }
}
