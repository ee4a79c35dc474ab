// The details of one mark, beside the pointer or the keyboard's cursor.

import { byId, fill, html } from "../dom.js";

export function showTip(mark, x, y) {
  const [heading, ...lines] = mark.dataset.details.split("\n");
  const tip = fill(
    byId("tip"),
    html("strong", {}, heading),
    lines.map((line) => html("div", {}, line)),
  );
  tip.hidden = false;
  const { clientWidth, clientHeight } = document.documentElement;
  const below = y + 18 + tip.offsetHeight < clientHeight;
  tip.style.left = `${Math.max(8, Math.min(x + 12, clientWidth - tip.offsetWidth - 8))}px`;
  tip.style.top = `${below ? y + 18 : y - 24 - tip.offsetHeight}px`;
}

export function hideTip() {
  byId("tip").hidden = true;
}
