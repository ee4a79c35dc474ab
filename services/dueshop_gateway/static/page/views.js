// One view is on show at a time.

import { byId } from "./dom.js";

/** Also moves the focus to the view's heading, as loading a new page would. */
export function reveal(name, title) {
  for (const view of document.querySelectorAll(".view")) view.hidden = view.id !== name;
  document.title = title ? `${title} · Dueshop` : "Dueshop";
  scrollTo(0, 0);
  byId(name).querySelector("h1").focus({ preventScroll: true });
}
