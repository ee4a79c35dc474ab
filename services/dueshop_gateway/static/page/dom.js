// Building elements. Strings only ever become text nodes, so users' text stays text.

const SVG = "http://www.w3.org/2000/svg";

export const byId = (id) => document.getElementById(id);

export const html = (tag, attributes, ...children) =>
  build(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  build(document.createElementNS(SVG, tag), attributes, children);

/** Replaces an element's children. Lists are flattened, and absent children are dropped. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

/** A bar of coloured parts, each `[class name, share of the width]`. The figures are given beside it. */
export function meter(...parts) {
  const pieces = parts.map(([name, share]) => {
    const piece = html("span", { class: name });
    piece.style.width = `${100 * Math.min(Math.max(share || 0, 0), 1)}%`;
    return piece;
  });
  return html("span", { class: "meter", "aria-hidden": "true" }, pieces);
}

/** Fills a list some rows at a time, so that thousands cost nothing until they are asked for. */
export function fillGradually(list, button, items, row, first) {
  const show = (count) => {
    list.append(...items.slice(list.children.length, count).map(row));
    const left = items.length - list.children.length;
    button.hidden = left === 0;
    button.textContent = left > 200 ? `Show 200 more of ${left.toLocaleString("en")}` : `Show ${left} more`;
  };
  list.replaceChildren();
  button.onclick = () => show(list.children.length + 200);
  show(first);
}

/** Says something to a screen reader. */
export function announce(words) {
  byId("announcer").textContent = words;
}

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === "function") element.addEventListener(name.replace(/^on/, ""), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, ...children);
}
