// Where in the program an event is, and what the variables there are called.
/* global run */
/* exported localsOf, placeOf */
"use strict";

const LONGEST_HEADING = 12; // lines, from a method's name to its first statement

// The line of a method's heading and the names of its parameters, as far as the source shows them.
function readHeading(method) {
  const name = method.name === "<init>" ? method.class.replace(/.*[.$]/, "") : method.name;
  const end = method.listing[0][1];
  const start = Math.max(0, end - LONGEST_HEADING);
  const text = (run.files[method.file].text ?? "")
    .split("\n")
    .slice(start, end)
    .join("\n")
    .replace(/\/\/.*/g, "");
  const match = [...text.matchAll(/([\w$]+)\s*\(([^()]*)\)\s*(?:throws[^{;]*)?\{/g)]
    .filter((each) => each[1] === name)
    .pop();
  const names = match?.[2]
    .replace(/<[^()]*?>+/g, "")
    .split(",")
    .map((parameter) => /([\w$]+)[\s[\]]*$/.exec(parameter)?.[1]);
  return {
    line: match && start + text.slice(0, match.index).split("\n").length,
    names: names?.length === method.parameters.length ? names : [],
  };
}

for (const method of run.methods) method.heading = readHeading(method);

// The innermost frame of the program's own at an event, with its method and its file; or undefined.
function placeOf(event) {
  const frame = event?.frames?.find((each) => each.method !== undefined);
  if (!frame) return undefined;
  const method = run.methods[frame.method];
  // A thread that asks for the lock of a synchronized method has run none of its lines.
  const isEntering =
    method.synchronized && frame.pc === 0 && frame === event.frames[0] && ["block", "acquire"].includes(event.event);
  return {pc: frame.pc, line: (isEntering && method.heading.line) || frame.line, method, file: run.files[method.file]};
}

// What is before and after a store to a variable that javac adds: the lock of a synchronized block; the array,
// length and index of a loop over an array; and the iterator of any other. The store is written as !.
const OWN_STORES = [
  /! monitorenter/,
  /! aload\S* arraylength/,
  /arraylength !/,
  /arraylength \S+ iconst_0 !/,
  /iterator:\S* !/,
];

// The name of a local that is no parameter: that of a loop's variable, null for one of javac's own, or else undefined.
function nameAtStore(method, slot, pc) {
  const words = method.listing.map(([, , text]) => text.replace(/ (\d+)$/, "_$1").replace(/.*\.(?=iterator:)/, ""));
  const store = method.listing.findLastIndex(([at], i) => at < pc && new RegExp(`^.store_${slot}$`).test(words[i]));
  if (store < 0) return undefined;
  const line = run.files[method.file].text?.split("\n")[method.listing[store][1] - 1] ?? "";
  const variable = /\bfor\s*\([^;:]*?([\w$]+)\s*:/.exec(line)?.[1];
  const around = [...words.slice(Math.max(0, store - 3), store), "!", ...words.slice(store + 1, store + 5)].join(" ");
  return (variable || around.includes("! monitorenter")) && OWN_STORES.some((own) => own.test(around))
    ? null
    : variable;
}

// Without -g, a class has no names for its locals. The VM finds most in the source, and the rest are sought here.
function localsOf(frame) {
  const method = run.methods[frame.method];
  const nameOfSlot = (slot) =>
    method.heading.names[method.parameters.indexOf(slot)] ?? nameAtStore(method, slot, frame.pc);
  return (frame.locals ?? [])
    .map((local) => ({...local, name: local.name ?? nameOfSlot(local.slot)}))
    .filter(({name}) => name !== null)
    .map((local) => ({...local, name: local.name ?? `local ${local.slot}`}));
}
