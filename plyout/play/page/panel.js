// Beside the board: the players, the state of the game, and its buttons.

import { $, html, option, press, redraw, svg } from "./dom.js";
import { ask } from "./socket.js";

export function emblem(piece) {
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
  const notes = [name && layout.sides[side], position.ranks[side], position.remarks[side]];
  return html(
    "div",
    { class: `player ${toMove ? "to-move" : ""} ${toMove && position.thinker ? "thinking" : ""}` },
    emblem(layout.emblems[side]),
    html(
      "div",
      {},
      html("b", { title: name }, name || layout.sides[side]),
      html("small", {}, notes.filter(Boolean).join(" · ")),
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

function statusOf({ status, hint, hinting, paused, over }) {
  if (hint) return `${status}. Try ${hint.name}`;
  if (hinting) return "Looking for a hint…";
  return paused && !over ? `${status} (paused)` : status;
}

/** Where the dice wait: a button that draws, and a menu of the outcomes that the game declares. */
function showDice({ outcomes, shown }) {
  const roll = (outcome) => ask("roll", { outcome });
  const menu = () =>
    html(
      "select",
      { id: "outcome", "aria-label": "Outcome", onchange: ({ target }) => roll(target.value) },
      option("", "Choose an outcome…"),
      outcomes.map((name) => option(name, name)),
    );
  $("#dice").hidden = !outcomes;
  redraw($("#dice"), [outcomes, shown], () => [
    html("button", { id: "roll", title: "R", onclick: () => roll("") }, "Roll the dice"),
    ...(outcomes?.length ? [menu()] : []),
  ]);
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
  $("#resign").hidden = watching || seats.length > 2;
  $("#resign").disabled = over;
  $("#pause").hidden = !watching && !paused;
  $("#pause").disabled = over;
  $("#pause").textContent = paused ? "Play on" : "Pause";
  $("#first").disabled = $("#back").disabled = !shown;
  $("#last").disabled = $("#next").disabled = shown === moves.length;
}

export function showPanel(layout, position, settings) {
  const { seats, names, ranks, remarks, mover, over, thinker, analysts } = position;
  const levels = Object.values(settings).map(({ level }) => level);
  const shown = [layout.game, seats, names, ranks, remarks, mover, over, thinker, levels];
  redraw($("#players"), shown, () =>
    layout.sides.map((_, side) => player(side, layout, position, settings)),
  );
  $("#status").textContent = statusOf(position);
  $("#status").classList.toggle("over", over);
  $("#typed input").title = layout.notation;
  $("#turn-board").disabled = !layout.svg || layout.sides.length < 2;
  press($("#analysts"), analysts.join(""));
  $("#fill-graph").hidden = !analysts.length;
  $("#fill-graph").textContent = position.graphing ? "Stop" : "Analyse every move";
  showButtons(position);
  showDice(position);
}
