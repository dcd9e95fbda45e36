// The record beside the board: the line's moves, the variations, the comment and the marks.

import { $, html, press, redraw, svg } from "./dom.js";
import { shape } from "./marks.js";
import { ask } from "./socket.js";

const SHAPES = { TR: "triangle", SQ: "square", CR: "circle", MA: "cross" };
const TYPING_MS = 200;
const comment = $("#comment");
let typingTimer;

function die() {
  const pips = [-4, 0, 4].map((at) => svg("circle", { cx: at, cy: at, r: 1.7 }));
  const face = svg("rect", { x: -8, y: -8, width: 16, height: 16, rx: 3 });
  return svg("svg", { viewBox: "-9 -9 18 18", role: "img", "aria-label": "The dice" }, face, pips);
}

/** `who` stands before the move's name, where its column does not say whose it is. */
function moveItem({ name, count, isRoll, who, strength, lines, commented, isSide }, number) {
  const attributes = { tabindex: -1, value: name, onclick: () => ask("show", { number }) };
  const mark = isRoll ? die() : who && html("span", { class: "who" }, who);
  const button = html(
    "button",
    attributes,
    html("small", {}, `${count || ""}`),
    mark,
    name,
    strength && html("b", { class: strength.startsWith("?") ? "poor" : "fine" }, strength),
    lines > 1 && html("i", { title: `One of ${lines} variations` }, `+${lines - 1}`),
    commented && html("i", { title: "It has a comment" }, "…"),
  );
  return html("li", { class: `${isRoll ? "roll" : ""} ${isSide ? "side" : ""}` }, button);
}

function showMoves({ sides }, position) {
  const { moves, movers, rolls, fork, shown } = position;
  const list = $("#moves");
  const items = [...list.children];
  const hasRolls = rolls.includes(true);
  const namesSides = sides.length > (hasRolls ? 1 : 2);
  const entries = moves.map((name, index) => ({
    name,
    count: position.numbers[index],
    isRoll: rolls[index],
    who: namesSides && movers[index] !== null && `P${movers[index] + 1}`,
    strength: position.strengths[index],
    lines: position.forks[index],
    commented: position.commented[index],
    isSide: fork !== null && index >= fork,
  }));
  const keys = entries.map((entry) => JSON.stringify(entry));
  const changed = items.findIndex((_, index) => list.shown[index] !== keys[index]);
  const kept = changed < 0 ? items.length : changed;
  for (const item of items.slice(kept)) item.remove();
  list.append(...entries.slice(kept).map((entry, index) => moveItem(entry, kept + index + 1)));
  list.shown = keys;
  list.classList.toggle("has-rolls", hasRolls);
  const before = list.querySelector("[aria-current]");
  const current = list.children[shown - 1] ?? null;
  before?.removeAttribute("aria-current");
  current?.setAttribute("aria-current", "step");
  if (current !== before) scrollToCurrent();
}

function scrollToCurrent() {
  const [list, current] = [$("#moves"), $("#moves [aria-current]")];
  list.scrollTop = current ? current.offsetTop - list.clientHeight / 2 : 0;
}

new ResizeObserver(scrollToCurrent).observe($("#moves"));

function showChoices({ choices, chosen }) {
  const button = ({ name }, index) =>
    html("button", { value: index, onclick: () => ask("variation", { index }) }, name);
  $("#choices").hidden = !choices.length;
  redraw($("#choices"), choices, () => [html("small", {}, "Variations"), ...choices.map(button)]);
  press($("#choices"), chosen);
}

/** What is being typed stays, and goes to the move at which it was begun. */
function showComment(position) {
  if (document.activeElement === comment) return;
  comment.value = position.comment;
  const send = () => ask("comment", { number: position.shown, text: comment.value });
  comment.onchange = () => (clearTimeout(typingTimer), send());
  comment.oninput = () => (clearTimeout(typingTimer), (typingTimer = setTimeout(send, TYPING_MS)));
}

function showTools({ svg: hasBoard }, position) {
  const button = ([name, title]) => {
    const onclick = () => ask("shape", { shape: name === position.shape ? "" : name });
    const icon = svg("svg", { viewBox: "-.35 -.35 .7 .7" }, shape(name));
    return html("button", { value: name, title: `Mark with a ${title}`, onclick }, icon);
  };
  redraw($("#shapes"), position.shape, () => Object.entries(SHAPES).map(button));
  press($("#shapes"), position.shape);
  $("#shapes").hidden = !hasBoard;
  $("#main-line").hidden = $("#promote").hidden = position.fork === null;
  $("#delete").disabled = !position.shown;
  $("#link").hidden = !position.link;
  $("#link").href = position.link ?? "";
}

export function showRecord(layout, position) {
  $("#facts").textContent = $("#facts").title = position.facts.join(" · ");
  $("#facts").hidden = !position.facts.length;
  showChoices(position);
  showComment(position);
  showTools(layout, position);
  showMoves(layout, position);
}
