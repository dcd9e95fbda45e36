// The review's buttons, and what it says of the mistake in hand.

import { $ } from "./dom.js";
import { ask } from "./socket.js";

export function showReview({ reviewing, hasMistakes, lesson, moves }) {
  const idle = lesson ? "Close" : hasMistakes ? "Review" : "Review the game";
  Object.assign($("#review"), {
    textContent: reviewing ? `Stop at ${reviewing.join("/")}` : idle,
    disabled: !moves.length,
    onclick: () => (lesson && !reviewing ? ask("end_lesson") : ask("review", { running: !reviewing })),
  });
  Object.assign($("#try-again"), {
    textContent: lesson?.trying ? "Show answer" : "Try again",
    hidden: !lesson,
    onclick: () => ask("try", { again: !lesson.trying }),
  });
  Object.assign($("#next-mistake"), { hidden: !hasMistakes, onclick: () => ask("next_mistake") });
  $("#players").hidden = Boolean(lesson);
  Object.assign($("#lesson"), { hidden: !lesson, textContent: lesson?.text ?? "" });
}
