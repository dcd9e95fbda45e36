// Hands each piece of the server's news to the part of the page that shows it.

import { listenToControls } from "./controls.js";
import { $, option } from "./dom.js";
import { showEditor } from "./editor.js";
import { download, listenForFiles } from "./files.js";
import { drawGraph } from "./graph.js";
import { answerNewGame, offerGames, openNewGame } from "./new-game.js";
import { Pane } from "./pane.js";
import { showPanel } from "./panel.js";
import { showRecord } from "./record.js";
import { showReview } from "./review.js";
import { refuseSetting, showSettings } from "./settings.js";
import { connect } from "./socket.js";

const TOAST_MS = 6000;
const [first, second] = document.querySelectorAll(".pane");
const panes = { A: new Pane("A", first), B: new Pane("B", second) };
const shown = { layout: null, position: null, settings: null };
let toastTimer;
let wantsNewGame = false;

function toast(text) {
  Object.assign($("#toast"), {
    textContent: text.replace(/^./, (letter) => letter.toUpperCase()),
    hidden: false,
  });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => ($("#toast").hidden = true), TOAST_MS);
}

function newGame() {
  openNewGame(shown.layout.game, shown.settings.A.level);
}

/** One engine's table of moves stands in the panel; two stand under their boards. */
function arrange({ analysts, editor }) {
  const compares = analysts.length > 1 && !editor;
  second.hidden = !compares;
  $("#stage").classList.toggle("compares", compares);
  for (const pane of Object.values(panes)) {
    const place = compares ? pane.element : $("#readout");
    if (!analysts.includes(pane.engine)) pane.readout.remove();
    else if (pane.readout.parentElement !== place) place.append(pane.readout);
  }
}

const handlers = {
  welcome({ games, ask }) {
    offerGames(games);
    wantsNewGame = ask;
    if (document.body.classList.contains("offline")) $("#toast").hidden = true;
    document.body.classList.remove("offline");
  },

  position({ position, board, settings, library }) {
    const sameSearch = position.search === shown.position?.search;
    shown.position = position;
    if (board) {
      shown.layout = board;
      for (const pane of Object.values(panes)) pane.board.layOut(board);
      $("#title").textContent = board.title;
      document.title = `${board.title} · Plyout`;
      answerNewGame();
    }
    if (settings) showSettings((shown.settings = settings));
    if (library) {
      $("#library").replaceChildren();
      library.forEach((title, number) => $("#library").append(option(number, title)));
      $("#library").hidden = library.length < 2;
    }
    arrange(position);
    for (const pane of Object.values(panes)) {
      pane.summary.textContent = pane.summary.title = shown.settings[pane.engine].summary;
      if (!pane.element.hidden) pane.show(position, sameSearch);
    }
    showPanel(shown.layout, position, shown.settings);
    showRecord(shown.layout, position);
    showReview(position);
    showEditor(shown.layout, position);
    drawGraph(position.graph, position, shown.layout);
    $("#library").value = position.replayed ?? "";
    if (wantsNewGame) newGame();
    wantsNewGame = false;
  },

  analysis(analysis) {
    panes[analysis.engine].analyse(analysis);
    drawGraph(analysis.graph, shown.position, shown.layout);
  },

  error: ({ text }) => answerNewGame(text) || refuseSetting(text) || toast(text),
  notice: ({ text }) => toast(text),
  file: download,

  closed({ text }) {
    document.body.classList.add("offline");
    toast(text);
  },
};

$("#new").onclick = newGame;
listenToControls(shown, panes.A.board);
listenForFiles(toast);
connect((news) => handlers[news.is](news));
