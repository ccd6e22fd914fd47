// Finds the steps that have all the words typed: in the thread's name, in what it does, or in its place.
/* global byId, cursor, phraseOf, remarkOf, textOf */
/* exported connectSearch, drawSearch, search */
"use strict";

const search = {
  matches: new Set(),

  run() {
    const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
    this.matches = new Set(
      words.length ? cursor.steps.filter((step) => words.every((word) => hasWord(step, word))) : [],
    );
  },
};

// A word that ends in a digit is not the start of a longer number, so "thread-1" does not find "thread-10".
function hasWord(step, word) {
  step.words =
    step.words ??
    `${step.actor.name} ${textOf(phraseOf(step))} ${remarkOf(step) ?? ""} ${step.event} ${step.at ?? ""}`.toLowerCase();
  return step.words
    .split(word)
    .slice(1)
    .some((after) => !(/\d$/.test(word) && /^\d/.test(after)));
}

function drawSearch() {
  const position = [...search.matches].indexOf(cursor.step) + 1;
  const words = position ? `${position} of ${search.matches.size}` : `${search.matches.size} found`;
  byId("matches").textContent = byId("search").value.trim() ? words : "";
}

function connectSearch() {
  const box = byId("search");
  box.oninput = () => {
    search.run();
    cursor.draw();
  };
  box.onkeydown = (press) => {
    press.stopPropagation();
    if (press.key === "Enter") cursor.seek((step) => search.matches.has(step), press.shiftKey ? -1 : 1);
    if (press.key === "Escape") box.blur();
  };
}
