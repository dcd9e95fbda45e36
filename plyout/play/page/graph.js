// The first side's win rate through the game, as each engine saw it. A click shows that move.

import { $, svg } from "./dom.js";
import { ask } from "./socket.js";

const LEAST_MOVES = 10;
const element = $("#graph");
let span = LEAST_MOVES;

element.onclick = ({ clientX }) => {
  const { left, width } = element.getBoundingClientRect();
  ask("show", { number: Math.round(((clientX - left) / width) * span) });
};

function series(engine, rates) {
  const points = Object.entries(rates).map(([number, rate]) => [
    (100 * number) / span,
    100 * (1 - rate),
  ]);
  if (!points.length) return [];
  const line = points.join(" ");
  return svg(
    "g",
    { class: `engine-${engine}` },
    svg("polygon", { points: `${points[0][0]},50 ${line} ${points.at(-1)[0]},50` }),
    svg("polyline", { points: `${points[0]} ${line}` }),
  );
}

export function drawGraph(graph, { analysts, moves, shown }) {
  span = Math.max(moves.length, LEAST_MOVES);
  element.replaceChildren(
    svg("path", { d: "M0 50H100", class: "even" }),
    ...analysts.flatMap((engine) => series(engine, graph[engine])),
    svg("path", { d: `M${(100 * shown) / span} 0V100`, class: "now" }),
  );
}
