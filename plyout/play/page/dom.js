// Makes elements. A string is always added as text, never as markup.

export const $ = (selector) => document.querySelector(selector);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat().filter((child) => child != null && child !== false));
  return element;
}

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function option(value, text, chosen) {
  return html("option", { value, selected: value === chosen }, text);
}

/** Marks the one button of a switch that has this value. */
export function press(group, value) {
  for (const button of group.querySelectorAll("button")) {
    button.setAttribute("aria-pressed", button.value === String(value));
  }
}

/** Rebuilds an element only if what it shows has changed, so that an open menu stays open. */
export function redraw(element, shown, build) {
  const text = JSON.stringify(shown);
  if (element.shown === text) return;
  element.shown = text;
  const focused = element.contains(document.activeElement) && document.activeElement.id;
  element.replaceChildren(...build());
  if (focused) document.getElementById(focused)?.focus();
}

export const percent = (share) => `${Math.round(100 * share)}%`;
export const compact = new Intl.NumberFormat("en", { notation: "compact" }).format;
