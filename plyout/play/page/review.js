// The review's buttons, and what it says of the mistake in hand.

import { $ } from "./dom.js";
import { ask } from "./socket.js";

export function showReview({ reviewing, mistakes, lesson, moves }) {
  const hasFound = mistakes.length > 0 || Boolean(lesson);
  Object.assign($("#review"), {
    textContent: reviewing ? `Stop at ${reviewing.join("/")}` : hasFound ? "Review" : "Review the game",
    disabled: !moves.length,
    onclick: () => ask("review", { running: !reviewing }),
  });
  Object.assign($("#try-again"), {
    textContent: lesson?.trying ? "Show answer" : "Try again",
    hidden: !lesson,
    onclick: () => ask("try", { again: !lesson.trying }),
  });
  Object.assign($("#next-mistake"), { hidden: !hasFound, onclick: () => ask("next_mistake") });
  $("#players").hidden = Boolean(lesson);
  Object.assign($("#lesson"), { hidden: !lesson, textContent: lesson?.text ?? "" });
}
