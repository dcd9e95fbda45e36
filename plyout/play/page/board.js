// Shows a position on the server's drawing of the board.

import { html, svg } from "./dom.js";
import { listen } from "./input.js";
import { marks } from "./marks.js";

// Above the board, from the bottom. Each is painted apart, so that a mark repaints no piece.
const SHEETS = [
  ["under", "pieces"],
  ["over", "analysis", "pointer"],
];
const FEW_PIECES = 2;
const SLIDE_MS = 170;

export class Board {
  constructor(element) {
    this.element = element;
    listen(this);
  }

  /** A new game's empty board. A game with none is shown as its own text. */
  layOut(layout) {
    this.layout = layout;
    this.position = this.cursor = this.svg = null;
    this.pieces = new Map();
    if (!layout.svg) {
      this.setShape(1, 4);
      return this.element.replaceChildren(html("pre"));
    }
    const ground = new DOMParser().parseFromString(layout.svg, "image/svg+xml").documentElement;
    const attributes = {
      viewBox: ground.getAttribute("viewBox"),
      class: `sheet ${layout.surface}`,
    };
    this.layers = Object.fromEntries(
      SHEETS.flat().map((name) => [name, svg("g", { class: name })]),
    );
    const sheets = SHEETS.map((names) =>
      svg(
        "svg",
        attributes,
        names.map((name) => this.layers[name]),
      ),
    );
    this.svg = sheets.at(-1);
    const { width, height } = this.svg.viewBox.baseVal;
    this.setShape(width / height, width);
    this.element.replaceChildren(ground, ...sheets);
  }

  setShape(ratio, cellsAcross) {
    const { style } = this.element.closest("#stage");
    style.setProperty("--ratio", ratio);
    style.setProperty("--cells", cellsAcross);
  }

  /** An element that is centred on a cell. */
  at(cell, tag, attributes, ...children) {
    const transform = `translate(${this.layout.cells[cell]})`;
    return svg("g", { transform }, svg(tag, attributes, ...children));
  }

  /** The whole of a cell, in the board's own shape. */
  patch(cell, kind) {
    if (this.layout.surface === "squares") {
      return this.at(cell, "rect", { x: -0.5, y: -0.5, width: 1, height: 1, class: kind });
    }
    if (this.layout.surface === "tiles") {
      return this.at(cell, "rect", {
        x: -0.47,
        y: -0.47,
        width: 0.94,
        height: 0.94,
        rx: 0.08,
        class: kind,
      });
    }
    return this.at(cell, "circle", { r: 0.49, class: kind });
  }

  show(position) {
    const before = this.position;
    this.position = position;
    if (!this.svg) {
      // A drawing keeps its lines, but a single line may be broken.
      this.element.firstChild.classList.toggle("wraps", !position.text.includes("\n"));
      return (this.element.firstChild.textContent = position.text);
    }
    this.element.classList.toggle("draggable", position.movable.length > 0);
    this.placePieces();
    const onward = before && [0, 1].includes(position.shown - before.shown);
    if (onward) this.slide(before);
    this.layers.under.replaceChildren(...this.patches());
    const over = [this.lastStone(), this.targets(), this.territory(), marks(this)];
    this.layers.over.replaceChildren(...over.flat());
    this.point(this.cursor);
  }

  placePieces() {
    const { pieces, dead } = this.position;
    for (const [cell, element] of this.pieces) {
      if (pieces[cell] === element.dataset.piece) continue;
      element.remove();
      this.pieces.delete(cell);
    }
    for (const [cell, piece] of Object.entries(pieces)) {
      if (!this.pieces.has(cell)) {
        const element = this.at(cell, "use", { href: `#${piece}` });
        Object.assign(element.dataset, { cell, piece });
        this.pieces.set(cell, this.layers.pieces.appendChild(element));
      }
      this.pieces.get(cell).classList.toggle("dead", dead.includes(cell));
    }
  }

  /** The piece that has just moved glides along its path, unless it was dragged there. */
  slide(before) {
    const hops = this.position.last.filter(([origin]) => origin);
    const path = [...hops.map(([origin]) => origin), hops.at(-1)?.[1]];
    const start = path.findIndex((cell) => before.pieces[cell] && !this.position.pieces[cell]);
    const element = this.pieces.get(path.at(-1));
    const dragged = this.dropped === path.at(-1);
    this.dropped = null;
    if (start < 0 || !element || dragged || matchMedia("(prefers-reduced-motion)").matches) return;
    const [endX, endY] = this.layout.cells[path.at(-1)];
    const frames = path.slice(start).map((cell) => {
      const [x, y] = this.layout.cells[cell];
      return { translate: `${x - endX}px ${y - endY}px` };
    });
    element.animate(frames, { duration: SLIDE_MS * (frames.length - 1), easing: "ease-out" });
  }

  /** Whether the last move only put down a stone, which hides its own cell. */
  get placedStone() {
    const { last, pieces } = this.position;
    return last.length === 1 && !last[0][0] && /(stone|counter)$/.test(pieces[last[0][1]]);
  }

  patches() {
    const { last, picked, movable, directions } = this.position;
    const cells = new Set(this.placedStone ? [] : last.flat().filter(Boolean));
    const patches = [...cells].map((cell) => this.patch(cell, "last"));
    if (directions.length) return patches;
    if (picked) return [...patches, this.patch(picked, "picked")];
    // As when a capture is compulsory.
    const forced = movable.length <= FEW_PIECES ? movable : [];
    return [...patches, ...forced.map((cell) => this.patch(cell, "forced"))];
  }

  lastStone() {
    if (!this.placedStone) return [];
    const cell = this.position.last[0][1];
    if (this.position.marks[cell]) return [];
    return [this.at(cell, "circle", { r: 0.22, class: `last on-${this.position.pieces[cell]}` })];
  }

  /** Where nearly every empty cell is legal, only the one under the pointer shows it. */
  targets() {
    const { targets, pieces, movable, picked } = this.position;
    const cells = Object.keys(this.layout.cells);
    const free = cells.length - Object.keys(pieces).length;
    if (!picked && !this.position.entering && !movable.length && 2 * targets.length > free)
      return [];
    return targets.map((cell) =>
      this.at(
        cell,
        "circle",
        pieces[cell] ? { r: 0.44, class: "capture" } : { r: 0.14, class: "target" },
      ),
    );
  }

  territory() {
    return Object.entries(this.position.owners).map(([cell, side]) =>
      this.at(cell, "rect", {
        x: -0.17,
        y: -0.17,
        width: 0.34,
        height: 0.34,
        class: `owner side-${side}`,
      }),
    );
  }

  /** Shows what a click would do on the cell under the pointer, or under the keyboard's cursor. */
  point(cell) {
    if (!this.svg || !this.position) return;
    this.cursor = cell;
    const { targets, movable, picked, placed, pieces, editor, shape } = this.position;
    const legal = targets.includes(cell) || Boolean(cell && editor);
    const marks = cell ? [this.patch(cell, "cursor")] : [];
    if (legal && placed && !picked && !pieces[cell]) {
      marks.push(this.at(cell, "use", { href: `#${placed}`, class: "ghost" }));
    }
    this.layers.pointer.replaceChildren(...marks);
    this.svg.classList.toggle("clickable", legal || Boolean(shape) || movable.includes(cell));
  }
}
