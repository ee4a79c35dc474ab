// From files to a run: each change is checked by the service, and what passes can be run.

import { latestOnly, requestJson } from "../api.js";
import { announce, byId } from "../dom.js";
import { patiently, reporting } from "../notice.js";
import { showRecent } from "../recent.js";
import { reveal } from "../views.js";
import { counted } from "../wording.js";
import { showFaults } from "./faults.js";
import { files, showExamples, watchFiles } from "./files.js";
import { adoptSettings, requestBody, resetSettings } from "./settings.js";
import { showUnderstood } from "./understood.js";

const ABOUT_THE_FILES = [400, 413, 415, 422];

const form = byId("review");
const nextSignal = latestOnly();
let naming = {}; // a problem with no name is run under its largest file's

export async function showIntake(signal) {
  reveal("intake");
  await patiently(() => showExamples(signal), signal);
  await showRecent(signal);
}

async function check() {
  const signal = nextSignal();
  form.hidden = files.size === 0;
  if (form.hidden) return;
  form.ariaBusy = "true";
  try {
    const reading = await requestJson("v1/validate", { method: "POST", body: requestBody(files), signal });
    if (signal.aborted) return;
    adoptSettings(reading.problem);
    showUnderstood(reading);
    showFaults([]);
    naming = reading.problem.name
      ? {}
      : { name: [...files.values()].sort((a, b) => b.size - a.size)[0].name };
    present(reading.problem.name || naming.name, "succeeded", "Ready to plan");
  } catch (error) {
    if (!signal.aborted) refuse(error);
  } finally {
    if (!signal.aborted) form.ariaBusy = "false";
  }
}

function refuse(error) {
  const faults = error.errors?.length ? error.errors : [{ detail: error.message }];
  showFaults(faults);
  if (ABOUT_THE_FILES.includes(error.status))
    present(`${counted(faults.length, "thing")} to put right`, "failed", "Not ready");
  else present("The files could not be checked", "failed", "Not ready");
}

function present(heading, state, badge) {
  byId("verdict").textContent = heading;
  byId("verdict-badge").textContent = badge;
  byId("verdict-badge").className = `badge ${state}`;
  byId("understood").hidden = state !== "succeeded";
  byId("misread").hidden = state !== "failed";
  announce(`${heading}. ${badge}.`);
}

async function start() {
  byId("launch-run").disabled = true;
  try {
    const run = await requestJson("v1/runs", { method: "POST", body: requestBody(files, naming) });
    location.hash = `#/runs/${run.id}`;
  } catch (error) {
    if (!ABOUT_THE_FILES.includes(error.status)) throw error;
    refuse(error);
  } finally {
    byId("launch-run").disabled = false;
  }
}

watchFiles((afresh) => {
  if (afresh) resetSettings();
  if (files.size) present("Reading your files…", "running", "Checking");
  check();
  byId("verdict").focus({ preventScroll: true });
});
byId("recheck").onclick = check;
byId("reading-options").addEventListener("change", check);
form.addEventListener("submit", (event) => event.preventDefault());
byId("launch-run").onclick = reporting(start);
