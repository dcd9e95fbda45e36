// A board with one engine's analysis: on the board, and as a table of its best moves.

import { Board } from "./board.js";
import { compact, html, percent } from "./dom.js";
import * as overlay from "./overlay.js";
import { ask } from "./socket.js";

const ROWS = 4;

export class Pane {
  constructor(engine, element) {
    Object.assign(this, { engine, element, analysis: null, hovered: null });
    this.board = new Board(element.querySelector(".board"));
    this.summary = html("span", { class: "summary" });
    this.lead = html("b", { class: "lead", title: "The expected lead, in points" });
    this.figures = html("small");
    // The rows last, and only their text changes, so that the pointer never loses the one it is on.
    this.rows = Array.from({ length: ROWS }, (_, index) => this.makeRow(index));
    this.readout = html(
      "div",
      { class: `readout engine-${engine}` },
      html(
        "div",
        { class: "heading" },
        html("b", { class: "tag" }, engine),
        this.summary,
        this.lead,
        this.figures,
      ),
      this.rows,
    );
  }

  makeRow(index) {
    const hover = (row) => () => {
      this.hovered = row;
      this.drawOverlay();
    };
    const onclick = () => {
      const candidate = this.analysis?.candidates[index];
      if (candidate && this.board.position.mayMove) ask("move", { text: candidate.line[0].name });
    };
    const events = {
      onclick,
      onpointerenter: hover(index),
      onpointerleave: hover(null),
      onfocus: hover(index),
      onblur: hover(null),
    };
    const cells = ["rate", "visits", "move", "line"].map((kind) => html("span", { class: kind }));
    return html("button", { class: "candidate", ...events }, cells);
  }

  /** `keep` says that the search which was shown is still of this position. */
  show(position, keep) {
    this.board.show(position);
    this.analyse(keep ? this.analysis : null);
  }

  analyse(analysis) {
    this.analysis = analysis;
    this.lead.textContent = analysis?.lead ?? "";
    this.figures.textContent = analysis
      ? `${compact(analysis.visits)} visits · ${compact(analysis.rate)}/s`
      : "";
    this.rows.forEach((row, index) => {
      const candidate = analysis?.candidates[index];
      const [first, ...rest] = candidate?.line.map(({ name }) => name) ?? [];
      const texts = candidate
        ? [
            candidate.proven ?? candidate.expected ?? percent(candidate.winRate),
            compact(candidate.visits),
            first,
            rest.join(" "),
          ]
        : [];
      [...row.children].forEach((cell, at) => (cell.textContent = texts[at] ?? ""));
      row.style.setProperty(
        "--share",
        candidate ? candidate.visits / Math.max(analysis.visits, 1) : 0,
      );
      row.disabled = !candidate;
    });
    this.drawOverlay();
  }

  drawOverlay() {
    const { board, analysis } = this;
    if (!board.svg) return;
    const { hint, entering, over, lesson, outlook } = board.position;
    const line = analysis?.candidates[this.hovered]?.line;
    let marks = [];
    if (line) marks = overlay.variation(board, line);
    else if (hint) marks = overlay.hint(board, hint);
    else if (lesson?.played.length)
      marks = [...overlay.variation(board, lesson.line), ...overlay.mistake(board, lesson.played)];
    else if (analysis && !entering) marks = overlay.candidates(board, analysis);
    const owners = line || over ? [] : overlay.ownership(board, analysis ?? outlook);
    board.layers.analysis.replaceChildren(...owners, ...marks);
  }
}
