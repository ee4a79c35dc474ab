// Shows the view that the address names: #/, #/runs or #/runs/ID.

import { latestOnly } from "./api.js";
import { byId } from "./dom.js";
import { showIntake } from "./intake/intake.js";
import { clearNotice, showNotice } from "./notice.js";
import { showHistory } from "./recent.js";
import { showRun } from "./run/run.js";
import { reveal } from "./views.js";

const nextSignal = latestOnly();

function open(path, signal) {
  const id = path.match(/^\/runs\/([\w-]+)$/)?.[1];
  if (id) return showRun(id, signal);
  if (path === "/runs") return showHistory(signal);
  if (path === "") return showIntake(signal);
  return reveal("missing", "Not found");
}

async function route() {
  clearNotice();
  byId("tip").hidden = true;
  try {
    await open(location.hash.slice(1).replace(/\/$/, ""), nextSignal());
  } catch (error) {
    if (error.status === 404) reveal("missing", "Not found");
    else showNotice(error);
  }
}

addEventListener("hashchange", route);
route();
