// Draws the model at one event, and moves between events. Text from the run only ever becomes textContent.
/* global buildModel, lastAtOrBefore */
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const events = data.events, model = buildModel(events);
const MOST_MONITORS = 6, MOST_ROWS = 30, TIMELINE_EVENTS = 120, NAME_WIDTH = 130;
const THREAD_COLOURS = ["#39445e", "#2456d6", "#b02a8f", "#0b7f8c", "#a85410", "#6a3fc9", "#4d7c0f", "#b4233c"];
const STATES = {running: "running", owning: "owns a monitor", blocked: "entry set", waiting: "wait set", paused: "sleeps, parks or joins"};
let current = 0, timer = null;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

const shortName = (name) => name.replace(/^(?:[^.]*\.(?!class#))*/, "");
const colourOf = (thread) => THREAD_COLOURS[thread.lane % THREAD_COLOURS.length];
const stateColours = Object.fromEntries(Object.keys(STATES).map(
  (state) => [state, getComputedStyle(document.body).getPropertyValue(`--${state}`)]));

function chip(thread, suffix = "", className = "") {
  const made = element("span", `chip ${className}`, thread.name + suffix);
  made.style.setProperty("--thread", colourOf(thread));
  return made;
}

// ---- Monitors ----

function doorOf(event) {
  if (event.event === "acquire") return event.via === "wait" ? 4 : 2;
  return {block: 1, wait: 3, release: event.count ? 0 : 5}[event.event];
}

function drawMonitor(monitor, states, event) {
  const used = event.monitor === monitor.name ? doorOf(event) : 0;
  const doors = (className, ...numbers) => element("div", `doors ${className}`,
    ...numbers.map((number) => element("span", number === used ? "door used" : "door", number)));
  const chips = (wanted, suffix = () => "") => states.filter(([, state]) => wanted(state)).map(([thread, state]) => {
    const made = chip(thread, suffix(state), state.doing === "woken" && state.monitor === monitor.name ? "woken" : "");
    made.dataset.key = `${thread.tid} ${monitor.name}`;
    return made;
  });
  const here = (...doings) => (state) => state.monitor === monitor.name && doings.includes(state.doing);
  const title = (text) => element("h3", "", text);
  const waitSets = (monitor.conditions.size ? [...monitor.conditions] : [undefined]).flatMap((condition) => [
    title(condition ? `Wait set of ${shortName(condition)}` : "Wait set"),
    ...chips((state) => here("waiting")(state) && state.condition === condition)]);
  return element("section", "card", element("h2", "", shortName(monitor.name)), element("div", "rooms",
    doors("", 1), element("div", "room entry", title("Entry set"), ...chips(here("blocked", "woken"))),
    doors("", 2), element("div", "room owner", title("Owner"),
      ...chips((state) => state.holds.has(monitor.name), (state) => ` \u00d7${state.holds.get(monitor.name)}`)),
    doors("", 3, 4), element("div", "room wait", ...waitSets), doors("exit", 5)));
}

// All monitors where there are few; otherwise this event's, and those that have threads in them.
function monitorsToShow(states, event) {
  if (model.monitors.size <= MOST_MONITORS) return [...model.monitors.values()];
  const names = new Set([event.monitor, ...states.flatMap(([, state]) => [state.monitor, ...state.holds.keys()])]);
  return [...names].filter(Boolean).slice(0, MOST_MONITORS).sort().map((name) => model.monitors.get(name));
}

function drawMonitors(event, glide) {
  const states = [...model.threads.values()].map((thread) => [thread, thread.states[lastAtOrBefore(thread.states, current)]])
    .filter(([, state]) => state).sort((a, b) => a[1].index - b[1].index);
  const area = byId("monitors"), chips = () => [...area.querySelectorAll(".chip")];
  const before = new Map(glide ? chips().map((old) => [old.dataset.key, old.getBoundingClientRect()]) : []);
  area.replaceChildren(...monitorsToShow(states, event).map((monitor) => drawMonitor(monitor, states, event)));
  for (const moved of glide ? chips() : []) {
    const to = moved.getBoundingClientRect(), from = before.get(moved.dataset.key) || {left: area.offsetLeft, top: to.top};
    moved.animate({transform: [`translate(${from.left - to.left}px, ${from.top - to.top}px)`, "none"]}, {duration: 400, easing: "ease"});
  }
}

// ---- Timeline: one column for each event, since many can happen in the same instant ----

function timelineWindow() {
  const span = Math.min(events.length, TIMELINE_EVENTS);
  const first = Math.max(0, Math.min(current - (span >> 1), events.length - span));
  return {first, end: first + span, step: (byId("timeline").clientWidth - NAME_WIDTH) / span};
}

function drawArrow(pen, x1, y1, x2, y2) {
  const angle = Math.atan2(y2 - y1, x2 - x1);
  pen.beginPath();
  pen.moveTo(x1, y1);
  pen.lineTo(x2, y2);
  for (const side of [-0.45, 0.45]) {
    pen.moveTo(x2, y2);
    pen.lineTo(x2 - 9 * Math.cos(angle + side), y2 - 9 * Math.sin(angle + side));
  }
  pen.stroke();
}

function drawTimeline() {
  const canvas = byId("timeline"), lane = model.threads.size > 12 ? 15 : 28;
  const scale = model.threads.size > 500 ? 1 : devicePixelRatio, {first, end, step} = timelineWindow();
  canvas.width = canvas.clientWidth * scale;
  canvas.height = Math.min(model.threads.size * lane, 30000) * scale;
  const pen = canvas.getContext("2d");
  const x = (index) => NAME_WIDTH + (Math.max(index, first) - first) * step, y = (thread) => (thread.lane + 0.5) * lane;
  pen.scale(scale, scale);
  pen.font = `600 ${Math.min(14, lane - 3)}px system-ui, sans-serif`;
  pen.textBaseline = "middle";
  for (const thread of model.threads.values()) {
    pen.fillStyle = colourOf(thread);
    pen.fillText(thread.name.slice(0, 18), 0, y(thread), NAME_WIDTH - 8);
    for (let i = Math.max(0, lastAtOrBefore(thread.states, first)); thread.states[i]?.index < end; i++) {
      const {index, doing} = thread.states[i], until = Math.min(thread.states[i + 1]?.index ?? end, end);
      pen.fillStyle = stateColours[doing === "woken" ? "blocked" : doing] || "transparent";
      pen.fillRect(x(index), y(thread) - lane * 0.32, x(until) - x(index), lane * 0.64);
    }
  }
  pen.strokeStyle = THREAD_COLOURS[0];
  pen.lineWidth = 1.8;
  for (const {from, to, index} of model.arrows.slice(lastAtOrBefore(model.arrows, first) + 1, lastAtOrBefore(model.arrows, end - 1) + 1))
    drawArrow(pen, x(from.index) + step / 2, y(from.thread), x(index) + step / 2, y(to));
  pen.fillStyle = "#ffffff90";
  pen.fillRect(x(current + 1), 0, canvas.width, canvas.height);
  pen.fillStyle = THREAD_COLOURS[1];
  pen.fillRect(x(current + 1) - 2, 0, 2, canvas.height);
}

// ---- Code and output ----

// rows are [number, text]. Only those around the current one are shown.
function drawCode(id, rows, number, room) {
  const first = Math.max(0, rows.findIndex((row) => row[0] === number) - (room >> 1));
  byId(id).replaceChildren(...rows.slice(first, first + room).map(
    (row) => element("div", row[0] === number ? "current" : "", element("span", "", row[0]), row[1])));
}

function drawPlace(event) {
  const [index, offset, line] = event.code || [], method = data.methods[index];
  const source = method && Object.hasOwn(data.sources, method.class) ? data.sources[method.class] : null;
  byId("at").textContent = event.at;
  byId("method").textContent = method ? method.name + (method.synchronized ? ", ACC_SYNCHRONIZED" : "") : "";
  if (source && line > 0) drawCode("source", source.split("\n").map((text, i) => [i + 1, text]), line, 12);
  else byId("source").textContent = "There is no source for this place.";
  drawCode("bytecode", method?.listing || [], offset, 7);
  const end = lastAtOrBefore(model.outputs, current) + 1, output = byId("output");
  output.textContent = model.outputs.slice(Math.max(0, end - 1000), end).map(({text}) => text).join("");
  output.scrollTop = output.scrollHeight;
}

// ---- What does not change with the event ----

function drawContention() {
  const busiest = [...model.monitors.values()].sort((a, b) => b.blocked + b.waits - a.blocked - a.waits).slice(0, MOST_ROWS);
  byId("contention").replaceChildren(...busiest.map((m) => element("tr", "",
    ...[shortName(m.name), m.acquired, m.blocked, m.longest, m.waits, m.unheard, m.futile].map((cell) => element("td", "", cell)))));
}

// A row for each stuck thread, and an arc to the row of the thread that it waits for.
function drawWaitForGraph() {
  const ROW = 44, LEFT = 110, graph = byId("graph");
  const add = (tag, attributes, text = "") => {
    const shape = graph.appendChild(document.createElementNS(graph.namespaceURI, tag));
    Object.entries(attributes).forEach(([name, value]) => shape.setAttribute(name, value));
    shape.textContent = text;
  };
  graph.setAttribute("height", data.edges.length * ROW + 12);
  data.edges.forEach((edge, row) => {
    const y = (row + 0.5) * ROW + 10, other = data.edges.findIndex(({tid}) => tid === edge.on), thread = model.threads.get(edge.tid);
    add("rect", {x: LEFT, y: y - 15, width: 170, height: 30, rx: 15, fill: thread ? colourOf(thread) : THREAD_COLOURS[0]});
    add("text", {x: LEFT + 85, y: y + 5, fill: "white", "text-anchor": "middle", "font-weight": 600}, edge.thread.slice(0, 18));
    add("text", {x: LEFT + 182, y: y + 5}, edge.deed + (other < 0 ? "" : ` \u2192 ${data.edges[other].thread}`));
    if (other < 0) return;
    const to = (other + 0.5) * ROW + 4, bend = LEFT - Math.min(LEFT + 20, (other > row ? 35 : 60) + 20 * Math.abs(other - row));
    add("path", {d: `M${LEFT} ${y + 6} C${bend} ${y + 6} ${bend} ${to} ${LEFT - 2} ${to} m-9 -5 l9 5 l-9 5`,
      fill: "none", stroke: stateColours.blocked, "stroke-width": 2});
  });
}

// ---- Moving ----

function captionOf(event) {
  const says = event.says.replace(/\bit\b|entry set|wait set(?! of)/, (words) =>
    !event.monitor ? words : words === "it" ? shortName(event.monitor) : `${words} of ${shortName(event.monitor)}`);
  if (event.event === "output") return `prints ${JSON.stringify(event.text.slice(0, 80))}.`;
  if (event.event === "notify") return `calls ${says.replace(" wakes", ` on ${shortName(event.condition || event.monitor)}, which wakes`)}.`;
  return says + (event.isFutile ? ": waking up was no use." : ".");
}

function show(index) {
  const wanted = Math.max(0, Math.min(index, events.length - 1)), glide = Math.abs(wanted - current) === 1;
  const event = events[current = wanted];
  byId("scrubber").value = current;
  byId("position").textContent = `${event.seq} / ${events.at(-1).seq}`;
  byId("caption").replaceChildren(chip(model.threads.get(event.tid)), element("span", "", captionOf(event)));
  byId("hang").hidden = !data.diagnosis || current < events.length - 1;
  drawMonitors(event, glide);
  drawTimeline();
  drawPlace(event);
}

function play(on) {
  clearInterval(timer);
  if (on && current === events.length - 1) show(0);
  timer = on ? setInterval(() => current + 1 < events.length ? show(current + 1) : play(false), byId("speed").value) : null;
  byId("play").textContent = on ? "Pause" : "Play";
}

function goTo(index) {
  play(false);
  show(index);
}

function connectControls() {
  const moves = {ArrowRight: 1, ArrowLeft: -1, PageDown: 50, PageUp: -50, End: Infinity, Home: -Infinity};
  byId("back").onclick = () => goTo(current - 1);
  byId("forward").onclick = () => goTo(current + 1);
  byId("play").onclick = () => play(!timer);
  byId("speed").onchange = () => play(Boolean(timer));
  byId("scrubber").max = events.length - 1;
  byId("scrubber").oninput = (input) => goTo(Number(input.target.value));
  byId("timeline").onclick = (click) => {
    const {first, step} = timelineWindow();
    goTo(first + Math.floor((click.offsetX - NAME_WIDTH) / step));
  };
  addEventListener("resize", drawTimeline);
  addEventListener("keydown", (press) => {
    if (press.altKey || press.ctrlKey || press.metaKey || (press.key !== " " && !(press.key in moves))) return;
    press.preventDefault();
    if (press.key === " ") play(!timer);
    else goTo(current + moves[press.key]);
  });
}

document.title = `${data.program ?? "A run"} on syncvm`;
byId("program").textContent = data.program ?? "A run";
byId("dropped").hidden = !data.dropped;
byId("dropped").textContent = `This run was long: its first ${data.dropped} events are left out, and the last ${events.length} are here.`;
for (const [state, meaning] of Object.entries(STATES)) {
  const swatch = element("i", "");
  swatch.style.background = stateColours[state];
  byId("colours").append(swatch, meaning);
}
drawContention();
byId("hang").hidden = !data.diagnosis;
if (data.diagnosis) {
  byId("diagnosis").textContent = data.diagnosis;
  drawWaitForGraph();
}
if (events.length) {
  connectControls();
  show(location.hash ? Number(location.hash.slice(1)) - events[0].seq || 0 : data.diagnosis ? Infinity : 0);
} else {
  byId("caption").textContent = "The program used no monitor, and printed nothing.";
}
