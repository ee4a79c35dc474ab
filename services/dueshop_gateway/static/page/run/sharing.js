// Taking a plan away: as a file, on paper or as a link.

import { request, runPath } from "../api.js";
import { chart } from "../chart/controls.js";
import { announce, byId, html } from "../dom.js";
import { reporting } from "../notice.js";

/** Fetched and then saved, because a plain link could not carry the key. */
async function download(format) {
  const { id, name, schedule } = chart.plan;
  const query = { format, method: schedule.method, ...(format === "svg" && chart.query) };
  const href = URL.createObjectURL(await (await request(runPath(id, "/schedule", query))).blob());
  const stem =
    name
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join("-")
      .slice(0, 60) ?? "plan";
  html("a", { href, download: `${stem}-${schedule.method}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function copyLink() {
  try {
    await navigator.clipboard.writeText(location.href);
  } catch {
    // Browsers keep the clipboard from pages on plain HTTP, as a plant's own network often is.
    return prompt("Copy this link", location.href);
  }
  byId("share").textContent = "Copied";
  announce("The link is copied.");
  setTimeout(() => (byId("share").textContent = "Copy link"), 1500);
}

for (const button of byId("downloads").children)
  button.onclick = reporting(() => download(button.dataset.format));
// Paper cannot be asked for more, so its lists are longer.
addEventListener("beforeprint", () => {
  for (const more of document.querySelectorAll("#run .more")) more.click();
});
byId("print").onclick = () => print();
byId("share").onclick = copyLink;
