// Turns clicks, drags and keys on a board into the names of cells.

import { ask } from "./socket.js";

const ARROWS = { ArrowUp: [0, -1], ArrowDown: [0, 1], ArrowLeft: [-1, 0], ArrowRight: [1, 0] };
const REACH = 0.72;
const DRAG = 0.25;

function spotOf(board, event) {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(
    board.svg.getScreenCTM().inverse(),
  );
  return [x, y];
}

function nearest(board, [x, y], reach, except) {
  let found = null;
  for (const [cell, [cellX, cellY]] of Object.entries(board.layout.cells)) {
    const distance = Math.hypot(cellX - x, cellY - y);
    if (distance < reach && cell !== except) [found, reach] = [cell, distance];
  }
  return found;
}

function listenToPointer(board) {
  const { element } = board;
  let pressed = false;
  let drag = null;

  const release = () => {
    if (drag) drag.piece.style.translate = "";
    drag = null;
    pressed = false;
  };

  element.onpointerdown = (event) => {
    if (!board.svg || event.button !== 0) return;
    pressed = true;
    element.classList.remove("by-keys");
    const from = spotOf(board, event);
    const cell = nearest(board, from, REACH);
    if (!board.position.movable.includes(cell) || !board.pieces.has(cell)) return;
    drag = { cell, from, piece: board.pieces.get(cell), wasPicked: board.position.picked === cell };
    element.setPointerCapture(event.pointerId);
    if (!drag.wasPicked) ask("click", { cell });
  };

  element.onpointermove = (event) => {
    if (!board.svg) return;
    const [x, y] = spotOf(board, event);
    const cell = nearest(board, [x, y], REACH);
    if (cell !== board.cursor && event.pointerType !== "touch") board.point(cell);
    if (!drag) return;
    const [across, down] = [x - drag.from[0], y - drag.from[1]];
    if (!drag.moved && Math.hypot(across, down) < DRAG) return;
    if (!drag.moved) board.layers.pieces.append(drag.piece);
    drag.moved = true;
    drag.piece.style.translate = `${across}px ${down}px`;
  };

  // A finger that scrolls the page cancels its pointer, and so plays no move.
  element.onpointerup = (event) => {
    if (!pressed) return;
    const cell = nearest(board, spotOf(board, event), REACH);
    const staysPicked = drag?.cell === cell && (drag.moved || !drag.wasPicked);
    board.dropped = drag?.moved ? cell : null;
    release();
    if (cell && !staysPicked) ask("click", { cell });
  };

  element.onpointercancel = release;
  element.onpointerleave = () => {
    release();
    board.point(null);
  };
}

function listenToKeys(board) {
  const { element } = board;
  element.onkeydown = (event) => {
    // After a click on the board, the arrows still step through the game.
    if (!board.svg || !element.classList.contains("by-keys")) return;
    const arrow = ARROWS[event.key];
    if (arrow && board.cursor) {
      const [x, y] = board.layout.cells[board.cursor];
      // Among hexagons, up leans left and down leans right, so that each undoes the other.
      const goal = [x + arrow[0] + arrow[1] / 100, y + arrow[1]];
      board.point(nearest(board, goal, REACH, board.cursor) ?? board.cursor);
    } else if (["Enter", " "].includes(event.key) && board.cursor)
      ask("click", { cell: board.cursor });
    else if (event.key === "Escape") element.blur();
    else if (!arrow) return;
    event.preventDefault();
    event.stopPropagation();
  };
  element.onfocus = () => element.matches(":focus-visible") && takeKeys(board);
  element.onblur = () => element.classList.remove("by-keys");
}

/** Puts a cursor on the board, which the arrow keys then move. */
export function takeKeys(board) {
  if (!board.svg) return;
  const { x, y, width, height } = board.svg.viewBox.baseVal;
  board.element.classList.add("by-keys");
  board.element.focus();
  board.point(board.cursor ?? nearest(board, [x + width / 2, y + height / 2], Infinity));
}

export function listen(board) {
  listenToPointer(board);
  listenToKeys(board);
}
