// "Where is every thread?": the source or the bytecode, with each thread at its line.
/* global Tabs, button, byId, chips, chooseLines, colourOf, cursor, element, methodName, obtain, placeOf, rem */
/* global reveal, run, splitSource, threads, threadsAt */
/* exported drawCode */
"use strict";

const STEPS_FORESEEN = 100;
const MOST_EXCESS = 5;

const codeTabs = new Tabs("code-tabs", () => drawCode());
const visitedLines = new Map();
let fold = {lines: new Map()}; // what the "Source" tab shows, and the size of panel that it was chosen for

for (const file of run.files) file.lines = file.text === null ? null : splitSource(file.text);
for (const {history} of threads.values())
  for (const {file, line} of history.states.map(({event}) => placeOf(event)).filter(Boolean))
    obtain(visitedLines, file, () => new Set()).add(line);
if (run.files.length && !run.files.some((file) => file.lines)) codeTabs.choose("bytecode");

// In characters and rows. These numbers follow from style/code.css.
const codeRoom = () => ({
  columns: Math.floor((byId("code").clientWidth - 3.4 * rem()) / (0.9 * 0.603 * rem())),
  rows: byId("code").clientHeight / (1.3 * rem()) - 0.4,
});

const isMainFile = (file) =>
  run.methods.some((method) => method.class === run.program && run.files[method.file] === file);
const textOfLine = (file, line) => (file.lines?.[line - 1] ?? []).map((piece) => piece.text).join("");

// One row of code. `here` has the states of the threads that are at it.
function codeRow(number, pieces, here, columns) {
  const text = pieces.map((piece) => piece.text).join("");
  const code = element(
    "span.text",
    pieces.map((piece) => (piece.kind ? element(`span.${piece.kind}`, piece.text) : piece.text)),
  );
  const body = element("div.body", code);
  const row = element("div.line", element("span.number", number < 0 ? "?" : number), body);
  body.style.setProperty("--indent", `${Math.min(text.search(/\S|$/) + 3, columns / 2)}ch`);
  if (!here.length) return row;
  here.sort((a, b) => a.thread.lane - b.thread.lane);
  body.append(
    element(
      "span.threads",
      chips(here, Math.max(columns - text.length - 1, 11), Math.max(5, (columns - text.length) / 5 - 2)),
    ),
  );
  row.classList.add(here.some(({thread}) => thread === cursor.thread) ? "current" : "marked");
  row.style.setProperty("--thread", colourOf(cursor.thread));
  return row;
}

function fileRows(file, lines, states, columns) {
  const inFile = states.filter(({place}) => place.file === file);
  const openFile = () => {
    codeTabs.choose("file");
    drawCode();
  };
  const rows = lines.flatMap((line, i) => {
    const here = inFile.filter(({place}) => place.line === line);
    const pieces = file.lines?.[line - 1] ?? [
      {text: here.length ? `in ${methodName(here[0].place.method)}` : "", kind: "comment"},
    ];
    const row = codeRow(line, pieces, here, columns);
    if (visitedLines.get(file).has(line)) {
      row.classList.add("visited");
      row.firstChild.title = "Go to the next step at this line";
      row.firstChild.onclick = () => cursor.seek((step) => placeOf(step)?.file === file && placeOf(step).line === line);
    }
    return i && lines[i - 1] !== line - 1 ? [button(".fold", openFile, "\u22ef"), row] : [row];
  });
  return [
    element("h3", file.name, !file.lines && element("small", " was not found. Give its folder with --source-path.")),
    ...rows,
  ];
}

// Each line once, in order of first appearance.
function distinct(places) {
  return [...new Map(places.filter(Boolean).map((place) => [`${place.method.file} ${place.line}`, place])).values()];
}

function foldedSource(states, {columns, rows}, excess) {
  const size = `${columns} ${Math.floor(rows)}`;
  const isShown = ({place}) => fold.lines.get(place.file)?.includes(place.line);
  const rowsOf = (file, line) =>
    Math.ceil((textOfLine(file, line).length + (visitedLines.get(file).has(line) ? 12 : 0)) / columns) || 1;
  if (excess || fold.size !== size || !states.every(isShown)) {
    const near = [
      ...cursor.steps.slice(cursor.column, cursor.column + STEPS_FORESEEN),
      ...cursor.steps.slice(Math.max(0, cursor.column - STEPS_FORESEEN), cursor.column).reverse(),
    ];
    const marked = distinct(states.map(({place}) => place));
    fold = {size, lines: chooseLines(marked, distinct(near.map(placeOf)).slice(0, rows), rows - excess, rowsOf)};
  }
  return [...fold.lines.keys()]
    .sort((a, b) => isMainFile(b) - isMainFile(a) || a.name.localeCompare(b.name))
    .flatMap((file) => fileRows(file, fold.lines.get(file), states, columns));
}

// A last row, if any living thread has yet to take a step or took its latest in the library alone.
function threadsAtNoLine(columns) {
  const isAtNoLine = ({doing, event}) => doing !== "ended" && doing !== "left out" && !placeOf(event);
  const states = threadsAt(cursor.index).filter(isAtNoLine);
  if (!states.length) return [];
  return [element("p.unplaced", "Just started, or in the library:", chips(states, columns / 2, 6))];
}

// How lines wrap around the threads' chips can only be estimated. Where they take more rows, fewer lines are chosen.
function drawFolded(panel, states) {
  const {columns, rows} = codeRoom();
  for (let excess = 0; excess < MOST_EXCESS; excess++) {
    panel.replaceChildren(...foldedSource(states, {columns, rows}, excess), ...threadsAtNoLine(columns));
    if (panel.scrollHeight <= panel.clientHeight) return;
  }
}

function wholeFile({file, line}, states, {columns}) {
  return fileRows(file, file.lines?.map((pieces, i) => i + 1) ?? [line], states, columns);
}

function bytecode({method}, states, {columns}) {
  const rows = method.listing.map(([pc, , text]) =>
    codeRow(
      pc,
      [{text}],
      states.filter(({place}) => place.method === method && place.pc === pc),
      columns,
    ),
  );
  return [element("h3", methodName(method), method.synchronized && element("small", " ACC_SYNCHRONIZED")), ...rows];
}

// Each thread at its place. At an access that races, the earlier access is marked too.
function threadsInCode() {
  const states = threadsAt(cursor.index).map(({thread, event}) => ({thread, place: placeOf(event)}));
  const rival = cursor.step.race?.step;
  if (rival?.index < cursor.index)
    states.unshift({thread: rival.actor, place: placeOf(rival), suffix: rival.event === "read" ? " read" : " wrote"});
  return states.filter(({place}) => place);
}

function drawCode() {
  const panel = byId("code");
  if (!visitedLines.size) return panel.replaceChildren(element("p.empty", "No step is in the program's own code."));
  const states = threadsInCode();
  const {place} = states.find(({thread}) => thread === cursor.thread) ?? states[states.length - 1] ?? {};
  const draw = {file: wholeFile, bytecode}[codeTabs.value];
  if (draw && place) panel.replaceChildren(...draw(place, states, codeRoom()));
  else drawFolded(panel, states);
  reveal(panel, panel.querySelector(".current"));
}
