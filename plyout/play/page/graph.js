// The first side's win rate or expected total through the game, as each engine saw it.
// A click shows that move.

import { $, compact, svg } from "./dom.js";
import { ask } from "./socket.js";

const LEAST_MOVES = 10;
const element = $("#graph");
let span = LEAST_MOVES;

element.onclick = ({ clientX }) => {
  const { left, width } = element.getBoundingClientRect();
  ask("show", { number: Math.round(((clientX - left) / width) * span) });
};

function series(engine, values, heightOf, even) {
  const points = Object.entries(values).map(([number, value]) => [
    (100 * number) / span,
    heightOf(value),
  ]);
  if (!points.length) return [];
  const line = points.join(" ");
  return svg(
    "g",
    { class: `engine-${engine}` },
    svg("polygon", { points: `${points[0][0]},${even} ${line} ${points.at(-1)[0]},${even}` }),
    svg("polyline", { points: `${points[0]} ${line}` }),
  );
}

export function drawGraph(graph, { analysts, moves, shown, scored }, { sides }) {
  const values = analysts.flatMap((engine) => Object.values(graph[engine]));
  const [low, high] = scored ? [Math.min(0, ...values), Math.max(0, ...values)] : [0, 1];
  const heightOf = (value) => (100 * (high - value)) / (high - low || 1);
  const even = heightOf(scored ? 0 : 1 / Math.max(sides.length, 2));
  const what = scored ? `expected total, ${compact(low)} to ${compact(high)}` : "win rate";
  $("#graph-label").textContent = `${sides[0]}'s ${what}`;
  span = Math.max(moves.length, LEAST_MOVES);
  element.replaceChildren(
    svg("path", { d: `M0 ${even}H100`, class: "even" }),
    ...analysts.flatMap((engine) => series(engine, graph[engine], heightOf, even)),
    svg("path", { d: `M${(100 * shown) / span} 0V100`, class: "now" }),
  );
}
