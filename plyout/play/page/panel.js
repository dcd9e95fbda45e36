// Beside the board: the players, the state of the game, its buttons and its moves.

import { $, html, option, press, redraw, svg } from "./dom.js";
import { ask } from "./socket.js";

function emblem(piece) {
  if (!piece) return html("span", { class: "emblem" });
  return svg(
    "svg",
    { viewBox: "-.6 -.6 1.2 1.2", class: "emblem" },
    svg("use", { href: `#${piece}` }),
  );
}

function player(side, layout, position, settings) {
  const seat = position.seats[side];
  const seats = Object.entries(settings).map(([engine, { level }]) =>
    option(engine, `Engine ${engine} · level ${level}`, seat),
  );
  const toMove = side === position.mover && !position.over;
  const name = position.names[side];
  const notes = [name && layout.sides[side], position.remarks[side]].filter(Boolean);
  return html(
    "div",
    { class: `player ${toMove ? "to-move" : ""} ${toMove && position.thinker ? "thinking" : ""}` },
    emblem(layout.emblems[side]),
    html(
      "div",
      {},
      html("b", { title: name }, name || layout.sides[side]),
      html("small", {}, notes.join(" · ")),
    ),
    html(
      "select",
      {
        id: `seat-${side}`,
        "aria-label": `Who plays ${layout.sides[side]}`,
        onchange: ({ target }) => ask("seat", { side, seat: target.value }),
      },
      option("person", "You", seat),
      seats,
    ),
  );
}

function moveItem(name, number) {
  const attributes = { tabindex: -1, value: name, onclick: () => ask("show", { number }) };
  return html("li", {}, html("button", attributes, html("small", {}, `${number}`), name));
}

function showMoves({ moves, shown }) {
  const list = $("#moves");
  const items = [...list.children];
  const changed = items.findIndex((item, index) => item.firstChild.value !== moves[index]);
  const kept = changed < 0 ? items.length : changed;
  for (const item of items.slice(kept)) item.remove();
  list.append(...moves.slice(kept).map((name, index) => moveItem(name, kept + index + 1)));
  list.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const current = list.children[shown - 1];
  current?.setAttribute("aria-current", "step");
  list.scrollTop = current ? current.offsetTop - list.clientHeight / 2 : 0;
}

function statusOf({ status, hint, hinting, paused, over }) {
  if (hint) return `${status}. Try ${hint.name}`;
  if (hinting) return "Looking for a hint…";
  return paused && !over ? `${status} (paused)` : status;
}

function showButtons(position) {
  const { seats, moves, shown, over, mayMove, paused } = position;
  const watching = !seats.includes("person");
  redraw($("#others"), position.others, () =>
    position.others.map((text) =>
      html("button", { id: `move-${text}`, onclick: () => ask("move", { text }) }, text),
    ),
  );
  for (const button of $("#others").children) button.disabled = !mayMove;
  $("#others").classList.toggle("few", position.text === null && position.others.length < 2);
  $("#hint").disabled = !mayMove;
  $("#undo").disabled = !shown && !over;
  $("#resign").hidden = watching;
  $("#resign").disabled = over;
  $("#pause").hidden = !watching && !paused;
  $("#pause").disabled = over;
  $("#pause").textContent = paused ? "Play on" : "Pause";
  $("#first").disabled = $("#back").disabled = !shown;
  $("#last").disabled = $("#next").disabled = shown === moves.length;
  $("#main-line").hidden = !position.branched;
}

export function showPanel(layout, position, settings) {
  const { seats, names, remarks, mover, over, thinker, analysts } = position;
  const levels = Object.values(settings).map(({ level }) => level);
  redraw($("#players"), [layout.game, seats, names, remarks, mover, over, thinker, levels], () =>
    layout.sides.map((_, side) => player(side, layout, position, settings)),
  );
  $("#status").textContent = statusOf(position);
  $("#status").classList.toggle("over", over);
  $("#comment").textContent = position.comment;
  $("#comment").hidden = !position.comment;
  $("#typed input").title = layout.notation;
  $("#turn-board").disabled = !layout.svg || layout.sides.length < 2;
  press($("#analysts"), analysts.join(""));
  $("#chart").hidden = !analysts.length || layout.sides.length > 2;
  $("#graph-label").textContent = `${layout.sides[0]}'s win rate`;
  $("#fill-graph").textContent = position.graphing ? "Stop" : "Analyse every move";
  showButtons(position);
  showMoves(position);
}
