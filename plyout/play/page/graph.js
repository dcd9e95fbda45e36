// The first side's win rate or expected total through the game, as each engine saw it;
// and a review's, with its mistakes and the lead. A click shows that move.

import { $, compact, html, svg } from "./dom.js";
import { ask } from "./socket.js";

const LEAST_MOVES = 10;
const LEAST_LEAD = 10;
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

export function drawGraph(graph, { analysts, moves, shown, scored, mistakes }, { sides }) {
  const names = [...(Object.keys(graph.review).length ? ["review"] : []), ...analysts];
  const values = names.flatMap((name) => Object.values(graph[name]));
  const [low, high] = scored ? [Math.min(0, ...values), Math.max(0, ...values)] : [0, 1];
  const heightOf = (value) => (100 * (high - value)) / (high - low || 1);
  const even = heightOf(scored ? 0 : 1 / Math.max(sides.length, 2));
  const what = scored ? `expected total, ${compact(low)} to ${compact(high)}` : "win rate";
  const widest = Math.max(LEAST_LEAD, ...Object.values(graph.lead).map(Math.abs));
  const lead = graph.lead[shown];
  const leadText = lead === undefined ? "" : `${lead < 0 ? "W" : "B"}+${Math.abs(lead).toFixed(1)}`;
  $("#chart").hidden = !names.length;
  $("#graph-label").replaceChildren(
    `${sides[0]}'s ${what}`,
    leadText && html("b", { class: "engine-lead" }, ` · lead ${leadText}`),
  );
  span = Math.max(moves.length, LEAST_MOVES);
  const across = (number) => (100 * number) / span;
  const dot = (number) => {
    const value = graph.review[number];
    const spot = `${across(number)} ${value === undefined ? even : heightOf(value)}`;
    return svg("path", { d: `M${spot}h0`, class: "poor" });
  };
  element.replaceChildren(
    svg("path", { d: `M0 ${even}H100`, class: "even" }),
    ...[series("lead", graph.lead, (points) => 50 - (48 * points) / widest, 50)].flat(),
    ...names.flatMap((name) => series(name, graph[name], heightOf, even)),
    svg("path", { d: `M${across(shown)} 0V100`, class: "now" }),
    ...mistakes.map(dot),
  );
}
