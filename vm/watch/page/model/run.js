// The run as the VM recorded it (see ../../report/report.c), and the names of its objects.
/* exported byName, events, isAccess, lastEvent, nameOf, obtain, run, shortName */
"use strict";

const run = JSON.parse(document.getElementById("data").textContent);
const events = run.events;

// "Node#3" for "java.util.LinkedList$Node#3", and "Bank.class#1" for "app.Bank.class#1".
const shortName = (name) => name.replace(/^(?:[^.]*\.(?!class#))*/, "").replace(/^.*\$(?=[A-Za-z])/, "");

// The VM may learn late which variable holds an object. The page calls it by that name from the start.
const names = new Map();
const nameOf = (id) => names.get(id) ?? shortName(id);

function learnName(id, name) {
  if (id && name && !id.endsWith(name)) names.set(id, name);
}

// A name such as "Node#4.next" would make a list hard to follow, as it is that of Node#5.
function learnNameOfData(id, name) {
  if (!name?.startsWith(shortName(id ?? "").replace(/\d+$/, ""))) learnName(id, name);
}

// Gives an event the fields that the page adds to the VM's.
function complete(event, index) {
  const before = events[index - 1];
  event.element = event.index; // the trace format's `index` is into an array, and the page's is into the events
  event.index = index;
  event.is_vm = event.event === "inflate" || event.event === "deflate";
  event.isAfterLoss = run.has_lost_state && index > 0 && !before.is_hidden && event.seq > before.seq + 1;
  event.lock = event.monitor ?? event.synchronizer;
}

function learnNamesIn(event) {
  learnName(event.lock, event.name);
  learnName(event.condition, event.condition_name);
  learnNameOfData(event.object, event.object_name);
  for (const object of event.objects ?? []) learnNameOfData(object.id, object.name);
}

// An executor makes a queue or a latch for itself, which the program never uses.
function hideUnusedLocks() {
  const used = new Set(events.filter((event) => event.event !== "create").map((event) => event.lock));
  for (const event of events)
    if (event.event === "create" && !used.has(event.lock) && !names.has(event.lock))
      Object.assign(event, {is_vm: true, state: null});
}

events.forEach(complete);
events.forEach(learnNamesIn);
hideUnusedLocks();
for (const {graph} of run.diagnoses) for (const lock of graph?.locks ?? []) learnName(lock.id, lock.name);

const isAccess = (event) => ["read", "write", "update"].includes(event.event);
const byName = (a, b) => nameOf(a.id).localeCompare(nameOf(b.id), "en", {numeric: true});

// The last event up to this index that passes the test, or undefined.
function lastEvent(index, test) {
  while (index >= 0 && !test(events[index])) index--;
  return events[index];
}

// What a Map has for a key. It is made if it is not there yet.
function obtain(map, key, make) {
  if (!map.has(key)) map.set(key, make());
  return map.get(key);
}
