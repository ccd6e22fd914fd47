// Paints the lanes of the timeline. Each state has a pattern of its own as well as a colour.
/* global colourOf, countBelow, cursor, isAccess, isAlarming, rem, search, shownFinding, valueIn */
/* exported LOOKS, paintLanes, paintState */
"use strict";

const cssColour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);
const PAINT = Object.fromEntries(
  ["ink", "faint", "accent", "alarm", "changed", "owner", "owner-tint", "entry", "entry-tint", "wait", "wait-tint"].map(
    (name) => [name, cssColour(name)],
  ),
);
const LOOKS = {
  running: "runs",
  holding: "holds a lock",
  blocked: "blocked",
  waiting: "waits",
  sleeping: "sleeps or joins",
};

// A repeating tile, of stripes or of dots.
function pattern(colour, tint, isStriped) {
  const tile = Object.assign(document.createElement("canvas"), {width: 6, height: 6});
  const pen = tile.getContext("2d");
  pen.fillStyle = tint;
  pen.fillRect(0, 0, 6, 6);
  pen.fillStyle = colour;
  if (isStriped) for (let i = 0; i < 6; i++) pen.fillRect(i, 5 - i, 1, 1);
  else pen.fillRect(2, 2, 2, 2);
  return pen.createPattern(tile, "repeat");
}

const FILLS = {
  holding: PAINT.owner,
  blocked: pattern(PAINT.entry, PAINT["entry-tint"], true),
  waiting: pattern(PAINT.wait, PAINT["wait-tint"], false),
};

function paintState(pen, look, from, to, y) {
  const half = 0.45 * rem();
  pen.fillStyle = FILLS[look] ?? PAINT.faint;
  if (FILLS[look]) pen.fillRect(from, y - half, to - from, 2 * half);
  else if (look === "running") pen.fillRect(from, y - 1, to - from, 2);
  else if (look === "sleeping" || look === "joining")
    for (let x = from; x < to; x += 6) pen.fillRect(x, y - 0.5, 2, 1.5);
}

function paintThread(pen, thread, {x, y, first, last, width}) {
  const {states} = thread.history;
  const start = Math.max(0, countBelow(states, cursor.steps[first].index) - 1);
  for (let i = start; states[i]?.index <= cursor.steps[last].index; i++) {
    const {index, doing, holds} = states[i];
    const next = states[i + 1];
    const from = Math.round(Math.max(0, x(cursor.columnOf(index))));
    const to = Math.round(Math.min(width, x(next ? cursor.columnOf(next.index) : cursor.steps.length - 0.5)));
    const isBusy = doing === "running" || doing === "sleeping";
    paintState(pen, isBusy && holds.length ? "holding" : doing, from, to, y(thread));
    if (holds.length && !isBusy && doing !== "ended") {
      // it keeps a lock while it waits for something else
      pen.fillStyle = FILLS.holding;
      pen.fillRect(from, y(thread) + 0.25 * rem(), to - from, 0.22 * rem());
    }
  }
}

function outline(pen, x, y, width, height, radius, colour) {
  pen.beginPath();
  pen.roundRect(x - width / 2, y - height / 2, width, height, radius);
  pen.strokeStyle = colour;
  pen.stroke();
}

// R or W for an access, with its value if there is room; and nothing for any other step.
function labelOf(step, scale) {
  if (!isAccess(step) || scale < rem()) return "";
  const letter = step.event === "read" ? "R" : "W";
  const value = valueIn(step).replace(/^(?![-\d])/, " "); // "W1", but "W true"
  return scale > rem() * (0.55 * value.length + 1.05) ? letter + value : letter;
}

// A step is a box with its label, or else a dot. One that matters to a failure has a ring.
function paintStep(pen, step, x, y, scale) {
  const matters = shownFinding()?.steps.includes(step) || isAlarming(step);
  const label = labelOf(step, scale);
  const dot = Math.min(0.52 * rem(), matters ? Infinity : 0.8 * scale);
  const [width, height, radius] = label ? [pen.measureText(label).width + 5, 1.1 * rem(), 3] : [dot, dot, dot];
  const isSolid = label && step.event !== "read";
  if (width < 3) return;
  if (matters) outline(pen, x, y, width + 6, height + 6, radius + 3, PAINT.alarm);
  outline(pen, x, y, width, height, radius, colourOf(step.actor));
  pen.fillStyle = isSolid ? colourOf(step.actor) : "white";
  pen.fill();
  pen.stroke();
  pen.fillStyle = isSolid ? "white" : PAINT.ink;
  pen.fillText(label, x, y + 1);
}

function paintArrow(pen, x1, y1, x2, y2) {
  const angle = Math.atan2(y2 - y1, x2 - x1);
  const tip = [x2 - 6 * Math.cos(angle), y2 - 6 * Math.sin(angle)];
  pen.beginPath();
  pen.moveTo(x1, y1);
  pen.lineTo(...tip);
  for (const side of [-0.45, 0.45]) {
    pen.moveTo(...tip);
    pen.lineTo(tip[0] - 7 * Math.cos(angle + side), tip[1] - 7 * Math.sin(angle + side));
  }
  pen.strokeStyle = PAINT.ink;
  pen.stroke();
}

// What stands behind the lanes in a column: the current step, a match of the search, or a gap in the record.
function paintColumn(pen, column, {x, scale, height}) {
  const step = cursor.steps[column];
  const width = Math.max(scale, 2);
  pen.fillStyle = column === cursor.column ? `${PAINT.accent}30` : PAINT.changed;
  if (column === cursor.column || search.matches.has(step)) pen.fillRect(x(column) - width / 2, 0, width, height);
  pen.fillStyle = PAINT.ink;
  if (step.leftOut) for (let y = 0; y < height; y += 8) pen.fillRect(x(column - 0.5) - 1, y, 2, 5);
}

// The view has the `threads` and the columns from `first` to `last` that are visible, and `x` and `y` to place them.
function paintLanes(pen, view) {
  const {x, y, first, last, scale} = view;
  Object.assign(pen, {
    font: `600 ${0.78 * rem()}px ${getComputedStyle(document.body).fontFamily}`,
    textAlign: "center",
    textBaseline: "middle",
    lineWidth: 1.4,
  });
  for (let column = first; column <= last; column++) paintColumn(pen, column, view);
  for (const thread of view.threads) paintThread(pen, thread, view);
  let notify = null;
  for (let column = first; column <= last; column++) {
    const step = cursor.steps[column];
    if (step.event === "notify") notify = [x(column), y(step.actor)];
    if (step.reason === "notify" && notify && scale > 4) paintArrow(pen, ...notify, x(column), y(step.actor));
  }
  for (let column = first; column <= last; column++)
    paintStep(pen, cursor.steps[column], x(column), y(cursor.steps[column].actor), scale);
  pen.fillStyle = "#ffffffa0"; // what is still to come is pale
  pen.fillRect(x(cursor.column) + Math.max(scale, 2) / 2, 0, view.width, view.height);
  pen.fillStyle = PAINT.accent;
  pen.fillRect(x(cursor.column) + Math.max(scale, 2) / 2 - 1, 0, 1.5, view.height);
}
