// What the buttons and the keys ask the server for.

import { $ } from "./dom.js";
import { openText } from "./files.js";
import { takeKeys } from "./input.js";
import { ask } from "./socket.js";

const CONFIRM_MS = 3000;
const BUTTON_KEYS = {
  ArrowLeft: "#back",
  ArrowRight: "#next",
  Home: "#first",
  End: "#last",
  h: "#hint",
  u: "#undo",
  r: "#dice:not([hidden]) #roll",
  f: "#turn-board",
  e: "#edit",
  x: "#next-mistake:not([hidden])",
  n: "#new",
  s: "#show-settings",
};

/** The first click only asks whether it was meant. */
function confirmed(button, action) {
  const label = button.textContent;
  const relax = () => {
    button.textContent = label;
    button.classList.remove("danger");
  };
  button.onclick = () => {
    if (!button.classList.toggle("danger")) return (action(), relax());
    button.textContent = "Sure?";
    setTimeout(relax, CONFIRM_MS);
  };
}

function listenToButtons(shown) {
  const requests = {
    "#save": () => ask("save"),
    "#hint": () => ask("hint"),
    "#undo": () => ask("undo"),
    "#pause": () => ask("pause", { paused: !shown.position.paused }),
    "#first": () => ask("show", { number: 0 }),
    "#back": () => ask("step", { by: -1 }),
    "#next": () => ask("step", { by: 1 }),
    "#last": () => ask("show", { number: shown.position.moves.length }),
    "#turn-board": () => ask("turn_board"),
    "#main-line": () => ask("main_line"),
    "#promote": () => ask("promote"),
    "#fill-graph": () => ask("graph", { running: !shown.position.graphing }),
    "#analysts": ({ target }) =>
      target.matches("button") && ask("analyse", { engines: target.value }),
    "#show-settings": ({ target }) =>
      target.setAttribute("aria-pressed", !$("#settings").toggleAttribute("hidden")),
  };
  for (const [selector, request] of Object.entries(requests))
    $(selector).addEventListener("click", request);
  confirmed($("#resign"), () => ask("resign"));
  confirmed($("#delete"), () => ask("delete"));
  $("#library").onchange = ({ target }) => {
    if (!ask("replay", { number: Number(target.value) })) target.value = shown.position.replayed;
  };
  $("#typed").onsubmit = (event) => {
    event.preventDefault();
    const [input] = event.target;
    const text = input.value.trim();
    if (text.includes("://")) openText(text);
    else if (text && shown.position.outcomes) ask("roll", { outcome: text });
    else if (text) ask("move", { text });
    input.value = "";
  };
}

function listenToKeys(shown, board) {
  document.onkeydown = (event) => {
    const { key, target } = event;
    if (key === "Escape" && target.closest("#typed, textarea")) target.blur();
    if (
      !shown.position ||
      event.ctrlKey ||
      event.metaKey ||
      event.altKey ||
      target.closest("input, textarea, select, dialog")
    )
      return;
    // Any other key would drop the position that is being set up.
    if (shown.position.editor && !["b", "f"].includes(key)) return;
    // In a game whose moves are directions, the arrows make them.
    const direction = key.startsWith("Arrow") && key.slice(5).toLowerCase();
    if (shown.position.directions.includes(direction)) ask("move", { text: direction });
    else if (Object.hasOwn(BUTTON_KEYS, key)) $(BUTTON_KEYS[key])?.click();
    else if (["up", "down"].includes(direction)) ask("switch", { by: direction === "up" ? -1 : 1 });
    else if (key === "a") ask("analyse", { engines: shown.position.analysts.length ? "" : "A" });
    else if (key === "b") takeKeys(board);
    else if (key === "m") $("#typed input").focus();
    else return;
    event.preventDefault();
  };
}

export function listenToControls(shown, board) {
  listenToButtons(shown);
  listenToKeys(shown, board);
}
