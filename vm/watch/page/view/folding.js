// Chooses which lines of source to show, so that every thread's line is in view at once.
/* global obtain */
/* exported chooseLines */
"use strict";

const SHORTEST_FOLD = 3;
const CONTEXT = 2;
const ROWS_OF_FOLD = 0.6;
const ROWS_OF_FILE_NAME = 1.3;

// A Map from each file to a sorted list of the lines that these spans cover. Gaps too short to fold are filled.
function linesOf(spans) {
  const chosen = new Map();
  for (const {file, from, to} of [...spans].sort((a, b) => a.from - b.from)) {
    const lines = obtain(chosen, file, () => []);
    const next = lines.at(-1) + 1;
    const longestFilled = file.lines ? SHORTEST_FOLD - 1 : 0; // with no source, there is nothing to fill a gap with
    const joins = lines.length > 0 && from - next <= longestFilled;
    for (let line = joins ? next : from; line <= to; line++) lines.push(line);
  }
  return chosen;
}

function rowsNeeded(spans, rowsOf) {
  let rows = 0;
  for (const [file, lines] of linesOf(spans))
    rows += lines.reduce(
      (sum, line, i) => sum + rowsOf(file, line) + (i && lines[i - 1] < line - 1 ? ROWS_OF_FOLD : 0),
      ROWS_OF_FILE_NAME,
    );
  return rows;
}

function widened({file, from, to}, above, below) {
  return file.lines
    ? {file, from: Math.max(1, from - above), to: Math.max(to, Math.min(file.lines.length, to + below))}
    : {file, from, to};
}

// Each place has a file and a line. The `marked` ones are shown whatever they take. Then, while there is room, come a
// few lines around each; the `coming` places, so that the choice seldom has to change; and more lines around them all.
function chooseLines(marked, coming, room, rowsOf) {
  const spanOf = ({file, line}) => ({file, from: line, to: line});
  let spans = marked.map(spanOf);
  const tryOut = (tried) => {
    const fits = rowsNeeded(tried, rowsOf) <= room;
    if (fits) spans = tried;
    return fits;
  };
  const widenEach = (above, below) => {
    for (let i = 0; i < spans.length; i++)
      tryOut(spans.map((span, j) => (i === j ? widened(span, above, below) : span)));
  };
  const widenAll = () => {
    widenEach(1, 0);
    widenEach(0, 1);
  };

  for (let i = 0; i < CONTEXT; i++) widenAll();
  for (const place of coming) if (!tryOut([...spans, widened(spanOf(place), CONTEXT, 1)])) break;
  for (let round = 0; round < room; round++) {
    const before = rowsNeeded(spans, rowsOf);
    widenAll();
    if (rowsNeeded(spans, rowsOf) === before) break;
  }
  return linesOf(spans);
}
