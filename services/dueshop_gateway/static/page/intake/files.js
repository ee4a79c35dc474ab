// The chosen files: dropped, picked, or fetched as an example.

import { request, requestJson } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { reporting } from "../notice.js";
import { counted } from "../wording.js";

const MOST_COPIED = 2 ** 27; // bytes; the service refuses less than this

export const files = new Map();
let isExample = false;
let onChange = () => {};

/** `listener(afresh)` is called at each change; `afresh` when no earlier file was kept. */
export function watchFiles(listener) {
  onChange = listener;
}

export async function showExamples(signal) {
  const { examples } = await requestJson("examples", { signal });
  const bundled = examples.map(({ name, title, jobs, operations }) =>
    example(
      title,
      `${counted(jobs, "job")}, ${counted(operations, "operation")}`,
      `examples/${name}`,
      `${name}.json`,
    ),
  );
  bundled.splice(
    1,
    0,
    example("A spreadsheet", "The template, with its sample orders", "template.xlsx", "template.xlsx"),
  );
  fill(byId("example-list"), bundled);
}

function example(title, size, path, fileName) {
  const choose = async () => add([new File([await (await request(path)).blob()], fileName)], true);
  const words = [html("strong", {}, title), html("span", { class: "muted small" }, size)];
  return html("li", {}, html("button", { onclick: reporting(choose) }, words));
}

/** Files add up, as a problem may be several tables. One of the same name replaces the older. */
async function add(chosen, asExample = false) {
  if (!chosen.length) return;
  // Copied now, because a browser refuses to send a file that was saved again after it was chosen.
  const copy = async (file) =>
    file.size > MOST_COPIED ? file : new File([await file.arrayBuffer()], file.name);
  const copies = await Promise.all(chosen.map(copy)).catch(() => {
    throw new Error("That could not be read as a file. If it is a folder, drop the files that are in it.");
  });
  if (asExample || isExample) files.clear();
  const afresh = files.size === 0;
  isExample = asExample;
  for (const file of copies) files.set(file.name, file);
  changed(afresh);
}

function remove(...names) {
  for (const name of names) files.delete(name);
  changed(false);
  byId("choose").focus();
}

function changed(afresh) {
  const chip = (name) =>
    html(
      "li",
      {},
      name,
      html("button", { "aria-label": `Remove ${name}`, onclick: () => remove(name) }, "×"),
    );
  fill(byId("files"), [...files.keys()].map(chip));
  byId("drop").classList.toggle("filled", files.size > 0);
  byId("choose").classList.toggle("primary", files.size === 0);
  byId("choose").textContent = files.size ? "Add files" : "Choose files";
  byId("start-over").hidden = files.size === 0;
  byId("examples").hidden = files.size > 0;
  onChange(afresh);
}

byId("choose").onclick = () => byId("picker").click();
byId("start-over").onclick = () => remove(...files.keys());
byId("picker").onchange = reporting(({ target }) => {
  const chosen = [...target.files];
  target.value = "";
  return add(chosen);
});

// The whole window takes a drop: a near miss would otherwise make the browser leave for the file.
const carriesFiles = (event) => event.dataTransfer.types.includes("Files");
addEventListener("dragover", (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  byId("drop").classList.add("ready");
});
addEventListener("dragleave", () => byId("drop").classList.remove("ready"));
addEventListener("drop", (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  byId("drop").classList.remove("ready");
  if (byId("intake").hidden) {
    files.clear();
    location.hash = "#/";
  }
  reporting(add)([...event.dataTransfer.files]);
});
