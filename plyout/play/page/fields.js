// One key of a setting or of a game, as a labelled input.

import { html, option } from "./dom.js";

const LOCKED = "Only the command line can set this.";

export function field({ name, value, help, valid, choices, locked }, id, onchange = () => {}) {
  const attributes = { id, name, onchange, disabled: locked };
  const input = choices
    ? html(
        "select",
        attributes,
        choices.map((choice) => option(choice, choice, value)),
      )
    : html("input", {
        ...attributes,
        value,
        autocomplete: "off",
        autocapitalize: "off",
        spellcheck: "false",
      });
  const wide = valid.includes("formula");
  return html(
    "label",
    { class: wide ? "field wide" : "field", title: locked ? LOCKED : valid },
    html("span", {}, html("code", {}, name), html("small", {}, help)),
    input,
  );
}
