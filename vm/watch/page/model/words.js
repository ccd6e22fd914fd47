// Steps and states in words. A phrase is a list of strings, and of {code} for a name or a value from the program.
/* global isHolding, nameOf, shortName, threads */
/* exported briefOf, methodName, phraseOf, remarkOf, statusOf, textOf, valueIn, variableName */
"use strict";

// A template whose substitutions are code: phrase`reads ${name}`.
const phrase = (strings, ...codes) =>
  strings.flatMap((string, i) => (i < codes.length ? [string, {code: codes[i]}] : [string]));
const textOf = (parts) => parts.map((part) => part.code ?? part).join("");

const valueIn = (access) => (access.ref ? nameOf(access.ref) : access.value);
const waitSetOf = (event) => nameOf(event.condition ?? event.lock);
const listOf = (names) =>
  names.length > 4 ? `${names.length} threads` : names.join(", ").replace(/, (?!.*, )/, " and ");

function variableName(access) {
  if (!access.object || !access.name.startsWith(access.object_name)) return access.name;
  return nameOf(access.object) + access.name.slice(access.object_name.length);
}

function methodName(method) {
  const lambda = /^lambda\$(.*)\$\d+$/.exec(method.name);
  const owner = shortName(method.class);
  if (lambda) return `lambda in ${owner}.${lambda[1]}`;
  return {"<init>": `new ${owner}`, "<clinit>": `initialiser of ${owner}`}[method.name] ?? `${owner}.${method.name}`;
}

const WAKE_REASONS = {
  notify: "is notified",
  timeout: "times out",
  interrupt: "is interrupted",
  spurious: "wakes for no reason",
};

const PHRASES = {
  block: (e) => [...phrase`blocks on ${nameOf(e.lock)}`, `, which ${e.owner} owns`],
  acquire: (e) =>
    e.via === "wait"
      ? phrase`takes ${nameOf(e.lock)} back, and goes on after its wait`
      : [...phrase`takes ${nameOf(e.lock)}`, e.count > 1 ? ` once more, and has ${e.count} holds` : ""],
  release: (e) => [
    ...(e.count ? phrase`gives up one hold on ${nameOf(e.lock)}` : phrase`frees ${nameOf(e.lock)}`),
    e.via === "exception" ? " as an exception passes" : "",
  ],
  wait: (e) => [
    ...phrase`frees ${nameOf(e.lock)} and waits`,
    ...(e.condition ? phrase` on ${waitSetOf(e)}` : [" in its wait set"]),
    e.timeout ? ` for up to ${e.timeout} ms` : "",
  ],
  notify: (e) => [
    ...phrase`calls ${`${waitSetOf(e)}.${e.condition ? "signal" : "notify"}${e.all ? "All" : ""}()`}`,
    `, which wakes ${listOf(e.woken) || "nobody"}`,
  ],
  wake: (e) => [WAKE_REASONS[e.reason], ...phrase`, and moves to the entry set of ${nameOf(e.lock)}`],
  abandon: (e) => phrase`gives up, and leaves the entry set of ${nameOf(e.lock)}`,
  misuse: (e) => [...phrase`calls ${e.call} on ${e.lock ? nameOf(e.lock) : e.name}`, ", which it does not hold"],
  read: (e) => phrase`reads ${valueIn(e)} from ${variableName(e)}`,
  write: (e) => phrase`writes ${valueIn(e)} to ${variableName(e)}`,
  update: (e) => phrase`changes ${variableName(e)} from ${e.old} to ${valueIn(e)} in one atomic step`,
  race: (e) => phrase`uses ${variableName(e)}`,
  hang: (e) => [e.deed ? `${e.deed}, and can never go on` : "has got no further than this when the run is stopped"],
  output: (e) => phrase`prints ${e.text.replace(/\n$/, "").slice(0, 200)}`,
  uncaught: (e) => phrase`throws ${shortName(e.exception)}, and nothing catches it`,
  bytecode: (e) => phrase`is about to run ${e.instruction}`,
  call: (e) => phrase`calls ${e.method}`,
  return: (e) => phrase`returns from ${e.method}`,
  throw: (e) => phrase`leaves ${e.method} by an exception`,
};

// The VM's sentence about a synchronizer ends with a summary of its state.
const deedOf = ({event, says, state}) =>
  event === "create" ? `makes a new ${state.kind}` : says.replace(` (${state.summary})`, "");

// What the thread does, without its name. Events that are not listed above have the VM's own words.
function phraseOf(event) {
  if (PHRASES[event.event]) return PHRASES[event.event](event);
  if (!event.state) return [event.says];
  return [deedOf(event), ...phrase` (${nameOf(event.lock)}`, event.state.summary && `: ${event.state.summary}`, ")"];
}

// Why a step deserves a second look, or undefined.
function remarkOf(event) {
  if (event.loses)
    return `This overwrites the ${event.loses.write.value} from ${event.loses.write.actor.name}, which it never read.`;
  if (event.stale) return `This read is stale: the newest value is ${event.newest}.`;
  if (event.race)
    return `This races with a ${event.race.kind} by ${event.race.thread} at ${event.race.at.replace(/.*\(|\)$/g, "")}.`;
  if (event.isFutile) return "Waking up was no use.";
  if (event.expected) return `Its compare-and-set expected ${event.expected}, and fails.`;
}

const VERBS = {
  acquire: "takes",
  "permit-take": "takes",
  "read-lock": "read-locks",
  "write-lock": "write-locks",
  block: "needs",
  park: "needs",
  wait: "waits on",
  notify: "notifies",
  "count-down": "counts down",
  "permit-give": "releases",
};

// A step in two or three words.
function briefOf(event) {
  if (event.event === "read") return `reads ${event.stale ? "a stale " : ""}${valueIn(event)}`;
  if (event.event === "write") return `writes ${valueIn(event)}`;
  if (event.event === "uncaught") return "throws";
  if (event.event === "notify" && !event.woken.length) return "notifies nobody";
  if (event.event === "hang") return event.deed ?? "gets no further";
  if (event.event === "park" && !event.state?.holders?.some(isHolding)) return activityOf({doing: "waiting", event});
  if (VERBS[event.event]) return `${VERBS[event.event]} ${waitSetOf(event)}`;
  return event.state ? deedOf(event) : textOf(phraseOf(event));
}

function activityOf({doing, event}) {
  if (doing === "blocked") return `blocked on ${nameOf(event.lock)}`;
  if (doing === "waiting" && event.lock) return `waits on ${waitSetOf(event)}`;
  if (doing === "waiting") return event.event === "park" ? "parked" : "stuck";
  if (doing === "joining") return `joins ${threads.get(event.target_tid)?.name ?? event.target}`;
  return doing;
}

// What a thread in this state does and holds.
function statusOf(state) {
  if (!state) return "not started";
  if (!state.holds.length) return activityOf(state);
  const holding = `holds ${state.holds.map(nameOf).join(", ")}`;
  return state.doing === "running" ? holding : `${activityOf(state)}; ${holding}`;
}
