// The API key: asked for when the service wants one, and kept until the tab closes.

import { byId } from "./dom.js";

const NAME = "dueshop-key";
let asking = null;

export const currentKey = () => sessionStorage.getItem(NAME);

/** Resolves once a key is entered or the question is dismissed. Requests refused together share one question. */
export function askForKey() {
  asking ??= new Promise((resolve) => {
    const dialog = byId("key-dialog");
    byId("key-refused").hidden = currentKey() === null;
    byId("key").value = "";
    dialog.returnValue = "";
    dialog.onclose = () => {
      const given = dialog.returnValue === "use";
      if (given) sessionStorage.setItem(NAME, byId("key").value.trim());
      else sessionStorage.removeItem(NAME);
      byId("key").value = "";
      byId("forget-key").hidden = !given;
      asking = null;
      resolve(given);
    };
    dialog.showModal();
  });
  return asking;
}

byId("key-cancel").onclick = () => byId("key-dialog").close();
byId("forget-key").hidden = currentKey() === null;
byId("forget-key").onclick = () => {
  sessionStorage.removeItem(NAME);
  location.reload();
};
