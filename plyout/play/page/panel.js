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

function die() {
  const pips = [-4, 0, 4].map((at) => svg("circle", { cx: at, cy: at, r: 1.7 }));
  const face = svg("rect", { x: -8, y: -8, width: 16, height: 16, rx: 3 });
  return svg("svg", { viewBox: "-9 -9 18 18", role: "img", "aria-label": "The dice" }, face, pips);
}

/** `who` stands before the move's name, where its column does not say whose it is. */
function moveItem({ name, isRoll, who }, number) {
  const attributes = { tabindex: -1, value: name, onclick: () => ask("show", { number }) };
  const mark = isRoll ? die() : who && html("span", { class: "who" }, who);
  const button = html("button", attributes, html("small", {}, `${number}`), mark, name);
  return html("li", { class: isRoll && "roll" }, button);
}

function showMoves({ sides }, { moves, movers, shown }) {
  const list = $("#moves");
  const items = [...list.children];
  const hasRolls = movers.includes(null);
  const namesSides = sides.length > (hasRolls ? 1 : 2);
  const entries = moves.map((name, index) => {
    const isRoll = movers[index] === null;
    return { name, isRoll, who: namesSides && !isRoll && `P${movers[index] + 1}` };
  });
  const keys = entries.map((entry) => JSON.stringify(entry));
  const changed = items.findIndex((_, index) => list.shown[index] !== keys[index]);
  const kept = changed < 0 ? items.length : changed;
  for (const item of items.slice(kept)) item.remove();
  list.append(...entries.slice(kept).map((entry, index) => moveItem(entry, kept + index + 1)));
  list.shown = keys;
  list.classList.toggle("has-rolls", hasRolls);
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
  $("#chart").hidden = !analysts.length;
  $("#fill-graph").textContent = position.graphing ? "Stop" : "Analyse every move";
  showButtons(position);
  showDice(position);
  showMoves(layout, position);
}
