// The form for a new game.

import { $, html, press } from "./dom.js";
import { field } from "./fields.js";
import { ask } from "./socket.js";

const LEVELS = 10;
const dialog = $("#new-game");
const choice = { game: null, side: "0", level: "5" };
let games = [];
let waiting = false;

function choices(element, key, pairs, then = () => {}) {
  const choose = (value) => {
    choice[key] = value;
    press(element, value);
    then();
  };
  element.replaceChildren(
    ...pairs.map(([value, ...label]) =>
      html("button", { type: "button", value, onclick: () => choose(value) }, label),
    ),
  );
  choose(pairs.some(([value]) => value === choice[key]) ? choice[key] : pairs[0][0]);
}

/** A komi that is the usual one stays so. */
function followHandicap(fields, before, now) {
  const usual = (stones) => (Number(stones) ? "0.5" : "7.5");
  const komi = fields.find(({ name }) => name === "komi");
  if (komi.value === usual(before)) $("#option-komi").value = komi.value = usual(now);
}

function showGame() {
  const { fields, sides } = games.find(({ name }) => name === choice.game);
  // What is typed is kept for the next game of the kind.
  const inputs = fields.map((each) =>
    field(each, `option-${each.name}`, ({ target }) => {
      if (choice.game === "go" && each.name === "handicap")
        followHandicap(fields, each.value, target.value);
      each.value = target.value;
    }),
  );
  $("#options").replaceChildren(...inputs);
  const seats = sides.map((name, side) => [String(side), name]);
  if (sides.length > 1) seats.push(["all", sides.length > 2 ? "All" : "Both"]);
  choices($("#sides"), "side", [...seats, ["none", "Watch"]]);
  dialog.querySelector(".error").textContent = "";
}

export function offerGames(offered) {
  games = offered;
}

export function openNewGame(game, level) {
  Object.assign(choice, { game, level: String(level) });
  const tiles = games.map(({ name, title, picture }) => [
    name,
    picture ? html("img", { src: `games/${name}.svg`, alt: "" }) : html("i", {}, "{ }"),
    title,
  ]);
  choices($("#games"), "game", tiles, showGame);
  choices(
    $("#levels"),
    "level",
    Array.from({ length: LEVELS }, (_, at) => [`${at + 1}`, `${at + 1}`]),
  );
  dialog.showModal();
  $("#start").focus();
}

/** The form stays open until the server has started the game, or says here why it has not. */
export function answerNewGame(error) {
  const asked = waiting;
  waiting = false;
  if (asked && error) dialog.querySelector(".error").textContent = error;
  else if (asked) dialog.close();
  return asked;
}

$("#cancel").onclick = () => dialog.close();
dialog.querySelector("form").onsubmit = (event) => {
  event.preventDefault();
  waiting = ask("new", { ...choice, options: Object.fromEntries(new FormData(event.target)) });
};
