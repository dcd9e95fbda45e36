// Draws a search's candidates and ownership, a variation, a mistake or a hint over a board.

import { compact, svg } from "./dom.js";

const BLUNDER = 0.15;
const LEAST_OWNED = 0.2;
const MOST_ARROWS = 4;
const ARROW_LINE_MOVES = 4;

function arrow(board, origin, target, kind, width) {
  const [[x1, y1], [x2, y2]] = [board.layout.cells[origin], board.layout.cells[target]];
  const length = Math.hypot(x2 - x1, y2 - y1) - 0.24;
  const [neck, half, barb] = [length - 0.3, width / 2, width / 2 + 0.11];
  return svg("path", {
    d: `M.15 ${-half}H${neck}V${-barb}L${length} 0L${neck} ${barb}V${half}H.15z`,
    transform: `translate(${x1} ${y1}) rotate(${(Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI})`,
    class: `arrow ${kind}`,
  });
}

/** A later step with no origin, such as an amazon's shot, is a thin arrow from the last target. */
function arrows(board, path, kind, width) {
  return path.flatMap(([origin, target], index) => {
    if (origin) return [arrow(board, origin, target, kind, width)];
    return index ? [arrow(board, path[index - 1][1], target, kind, 0.04)] : [];
  });
}

/** The cell on which a move is labelled. */
function landing(path) {
  return (path.findLast(([origin]) => origin) ?? path[0])[1];
}

function badge(board, cell, kind, radius, ...lines) {
  const heights = lines.length > 1 ? [0, 0.27] : [0.09];
  const texts = lines.map((text, index) =>
    svg("text", { y: heights[index], class: `line-${index}` }, text),
  );
  const long = lines[0].length > 2 ? "long" : "";
  return board.at(
    cell,
    "g",
    { class: `badge ${kind} ${long}` },
    svg("circle", { r: radius }),
    texts,
  );
}

export function candidates(board, { candidates }) {
  const onBoard = candidates.filter(({ line }) => line[0].path.length);
  const slides = onBoard.some(({ line }) => line[0].path[0][0]);
  const shown = slides ? onBoard.slice(0, MOST_ARROWS) : onBoard;
  const most = Math.max(1, ...shown.map(({ visits }) => visits));
  const [shafts, badges] = [[], new Map()];
  for (const candidate of shown) {
    const { path } = candidate.line[0];
    const share = Math.sqrt(candidate.visits / most);
    const isBest = candidate === candidates[0];
    const isBad =
      candidate.proven === "loss" || candidates[0].winRate - candidate.winRate > BLUNDER;
    const quality = isBad ? "bad" : "other";
    const kind = isBest ? "best" : share > 0.3 ? quality : `${quality} rare`;
    const rate =
      candidate.proven ?? candidate.expected ?? String(Math.round(100 * candidate.winRate));
    shafts.unshift(...arrows(board, isBest ? path : path.slice(0, 1), kind, 0.06 + 0.1 * share));
    const cell = landing(isBest ? path : path.slice(0, 1));
    if (badges.has(cell)) continue;
    badges.set(
      cell,
      slides
        ? badge(board, cell, `${kind} small`, 0.25, rate)
        : badge(board, cell, kind, 0.45, rate, compact(candidate.visits)),
    );
  }
  return [...shafts, ...badges.values()];
}

/** A square that grows with the certainty, except on a stone of the likely owner's. */
export function ownership(board, { owners = {} }) {
  return Object.entries(owners).flatMap(([cell, owner]) => {
    const [side, width] = [Number(owner < 0), 0.45 * Math.abs(owner)];
    const isOwn = board.position.pieces[cell] === board.layout.emblems[side];
    if (isOwn || Math.abs(owner) < LEAST_OWNED) return [];
    const square = { x: -width / 2, y: -width / 2, width, height: width };
    return [board.at(cell, "rect", { ...square, class: `owner likely side-${side}` })];
  });
}

/** Numbered stones; or numbered arrows, of which few can be told apart. */
export function variation(board, line) {
  const slides = line.some(({ path }) => path[0]?.[0]);
  const [marks, taken] = [[], new Set()];
  line.slice(0, slides ? ARROW_LINE_MOVES : undefined).forEach(({ path, side }, index) => {
    if (!path.length) return;
    const cell = landing(path);
    const kind = side === line[0].side ? "best" : "reply";
    marks.unshift(...arrows(board, path, kind, 0.1));
    if (taken.has(cell)) return;
    taken.add(cell);
    const number = String(index + 1);
    const piece = board.layout.emblems[side];
    if (slides || !/stone|counter/.test(piece))
      marks.push(badge(board, cell, `${kind} small`, 0.25, number));
    else {
      marks.push(board.at(cell, "use", { href: `#${piece}` }));
      marks.push(board.at(cell, "text", { y: 0.17, class: `number on-${piece}` }, number));
    }
  });
  return marks;
}

export function mistake(board, path) {
  const ring = board.at(landing(path), "circle", { r: 0.42, class: "mistake" });
  return [...arrows(board, path, "bad", 0.1), ring];
}

export function hint(board, { path }) {
  if (!path.length) return [];
  return [
    ...arrows(board, path, "best", 0.16),
    board.at(path.at(-1)[1], "circle", { r: 0.36, class: "hint" }),
  ];
}
