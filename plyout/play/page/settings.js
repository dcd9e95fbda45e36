// The two engines' settings, built from the server's one table of them.

import { $, html, option, redraw } from "./dom.js";
import { field } from "./fields.js";
import { ask } from "./socket.js";

const element = $("#settings");
const opened = new Set(["reward"]);
let engine = "A";
let forms;

function methodButton(group, { name, help, chosen, lacks, gives }) {
  const attributes = {
    id: `method-${group}-${name}`,
    title: lacks ? `It needs ${lacks}, which this game lacks.` : help,
    disabled: Boolean(lacks),
    "aria-pressed": String(chosen),
    onclick: () => ask("set", { engine, group, methods: gives, values: {} }),
  };
  return html("button", attributes, name);
}

function section({ name: group, help, methods, fields }) {
  const chosen = methods.filter((method) => method.chosen);
  const change = ({ target }) => {
    element.querySelector(".error")?.remove();
    ask("set", { engine, group, methods: "", values: { [target.name]: target.value } });
    element.edited = target;
  };
  return html(
    "details",
    {
      id: `group-${group}`,
      open: opened.has(group),
      ontoggle: ({ target }) => opened[target.open ? "add" : "delete"](group),
    },
    html(
      "summary",
      {},
      html("b", {}, group),
      html("code", {}, chosen.map(({ name }) => name).join("+")),
    ),
    html("small", {}, help),
    methods.length > 0 &&
      html(
        "div",
        { class: "methods" },
        methods.map((method) => methodButton(group, method)),
      ),
    chosen.map(({ name, help }) => html("p", {}, html("code", {}, name), ` ${help}`)),
    fields.map((each) => field(each, `key-${group}-${each.name}`, change)),
  );
}

function heading() {
  const { preset, presets } = forms[engine];
  const source = Object.keys(forms).find((other) => other !== engine);
  const tab = (name) => {
    const onclick = () => {
      engine = name;
      showSettings(forms);
    };
    return html(
      "button",
      { id: `tab-${name}`, "aria-pressed": String(name === engine), onclick },
      `Engine ${name}`,
    );
  };
  const usePreset = (name) => ask("preset", { engine, preset: name });
  return [
    html("div", { class: "switch" }, Object.keys(forms).map(tab)),
    html(
      "div",
      { class: "row" },
      html(
        "select",
        { id: "preset", "aria-label": "Preset", onchange: ({ target }) => usePreset(target.value) },
        presets.map((name) => option(name, `Preset: ${name}`, preset)),
      ),
      html(
        "button",
        { id: "reset", title: "Back to the preset's methods", onclick: () => usePreset(preset) },
        "Reset",
      ),
      html(
        "button",
        { id: "copy", onclick: () => ask("copy_settings", { engine, source }) },
        `Copy ${source}`,
      ),
    ),
  ];
}

export function showSettings(latest) {
  forms = latest;
  element.edited = null;
  redraw(element, [engine, forms[engine]], () => [
    ...heading(),
    ...forms[engine].groups.map(section),
  ]);
}

/** Shows an error under the value that has just been typed, if there is one. */
export function refuseSetting(text) {
  const label = element.edited?.closest("label");
  element.edited = null;
  label?.after(html("p", { class: "error", role: "alert" }, text));
  return Boolean(label);
}
