// The service's messages name command-line flags. Here each becomes a button for the same control.

import { byId, html } from "../dom.js";

// A flag, and the value that it offers if it offers one: --date-order dmy, or --columns "duration=Time".
const FLAG = /(--[a-z]+(?:-[a-z]+)*(?: "[^"]+"| (?:dmy|mdy|ymd|point|comma)\b)?)/;

export function withButtons(message) {
  return message.split(FLAG).map((part, index) => (index % 2 && button(part)) || part);
}

/** Opens the reading options at the controls that these messages name, if they name any. */
export function markWanted(messages) {
  const flags = messages.flatMap((message) => message.split(FLAG).filter((_, index) => index % 2));
  const wanted = new Set(flags.map(controlFor).filter(Boolean));
  for (const control of byId("review").elements) control.classList.toggle("wanted", wanted.has(control));
  wanted.forEach(uncover);
}

function controlFor(flag) {
  return byId("review").elements.namedItem(flag.split(" ")[0].slice(2).replaceAll("-", "_"));
}

function button(flag) {
  const control = controlFor(flag);
  if (!control) return null;
  const name = control.labels[0].firstChild.textContent.split(",")[0].trim();
  const value = flag.match(/ "?([^"]+)/)?.[1];
  const link = (words, onclick) => html("button", { type: "button", class: "link", onclick }, words);
  if (value && !value.endsWith("=HEADER")) {
    const choice = [...(control.options ?? [])].find((option) => option.value === value);
    return link(choice?.text ?? value, () => apply(control, value));
  }
  const go = () => {
    uncover(control);
    control.focus();
  };
  return [link(name, go), value && ` "${value}"`];
}

function apply(control, value) {
  const earlier = control.type === "textarea" ? control.value.trim() : "";
  control.value = earlier ? `${earlier}\n${value}` : value;
  control.dispatchEvent(new Event("change", { bubbles: true }));
  byId("verdict").focus({ preventScroll: true });
}

function uncover(control) {
  control.labels[0].hidden = false;
  byId("reading-options").open = true;
}
