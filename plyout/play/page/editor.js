// The form in which a position is set up. Clicks on the board go to the server as ever.

import { $, html, press, redraw } from "./dom.js";
import { emblem } from "./panel.js";
import { ask } from "./socket.js";

const text = $("#edit-text");

function tool(symbol, title, label) {
  const onclick = () => ask("edit_piece", { symbol });
  return html("button", { type: "button", value: symbol, title, onclick }, label);
}

function turn(name, side) {
  const onclick = () => ask("edit_turn", { side, clears: false });
  return html("button", { type: "button", value: side, onclick }, `${name} to move`);
}

export function showEditor({ sides }, { editor, mover }) {
  $("#editor").hidden = !editor;
  $("#panel").classList.toggle("edits", Boolean(editor));
  $("#edit").setAttribute("aria-pressed", Boolean(editor));
  $("#edit").onclick = $("#edit-cancel").onclick = () => ask("edit", { editing: !editor });
  if (!editor) return;
  const { palette, fault } = editor;
  redraw($("#palette"), palette, () => [
    ...palette.map(({ symbol, piece }) => tool(symbol, piece.replace("-", " "), emblem(piece))),
    tool(".", "Take pieces away", "Erase"),
  ]);
  redraw($("#edit-turn"), sides, () => sides.map(turn));
  press($("#palette"), editor.tool);
  press($("#edit-turn"), mover);
  $("#palette").hidden = $("#edit-turn").hidden = $("#edit-clear").hidden = !palette.length;
  $("#edit-clear").onclick = () => ask("edit_turn", { side: mover, clears: true });
  $("#edit-done").disabled = Boolean(fault);
  $("#editor .error").textContent = fault;
  text.value = text.accepted = editor.text;
}

text.onchange = () => ask("edit_text", { text: text.value });
text.onkeydown = (event) => event.key === "Enter" && (event.preventDefault(), text.blur());
$("#editor").onsubmit = (event) => {
  event.preventDefault();
  ask("set_up", { text: text.value === text.accepted ? "" : text.value });
};
