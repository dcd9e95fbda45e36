// A record's own marks on the board: shapes, labels, and where its variations begin.

import { svg } from "./dom.js";

const OUTLINES = {
  TR: "M0-.27L.25.16H-.25z",
  SQ: "M-.2-.2H.2V.2H-.2z",
  CR: "M0-.23a.23.23 0 000 .46a.23.23 0 000-.46",
  MA: "M-.2-.2L.2.2M.2-.2L-.2.2",
};
const LABEL_LETTERS = 4;

export const shape = (name) => svg("path", { d: OUTLINES[name], class: "shape" });

export function marks(board) {
  const { marks, pieces, choices, chosen } = board.position;
  const own = Object.entries(marks).map(([cell, mark]) => {
    const ground = pieces[cell] ? `on-${pieces[cell]}` : "bare";
    const text = mark.slice(1, 1 + LABEL_LETTERS);
    const label = svg("text", { y: 0.16, class: text.length > 2 && "long" }, text);
    return board.at(cell, "g", { class: `mark ${ground}` }, mark[0] === ":" ? label : shape(mark));
  });
  const rings = choices.flatMap(({ path }, index) => {
    const kind = `variation ${index === chosen ? "chosen" : ""}`;
    return path.length ? [board.at(path[0][1], "circle", { r: 0.36, class: kind })] : [];
  });
  return [...rings, ...own];
}
