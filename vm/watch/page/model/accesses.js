// What the reads and writes add up to: which data is shared, which accesses race, and which updates are lost.
/* global events, isAccess, lastEvent, obtain, placeOf, threads */
/* exported isAlarming, sharedHolders, variableOf */
"use strict";

const sharedHolders = new Set(); // the ids of the objects in which one thread changes what another uses

const isAlarming = (step) => Boolean(step.loses || step.race || step.stale);
const variableOf = (event) => `${event.object} ${event.element ?? event.variable}`;

// A variable that was only written before its other users started is as good as a constant.
function isShared(accesses) {
  const users = [...new Set(accesses.map((access) => access.actor))];
  return accesses.some(
    (access) => access.event !== "read" && users.some((user) => user !== access.actor && user.born < access.index),
  );
}

// A write loses an update if its thread has just read the variable, in the same method, and another thread wrote it in
// between. Then the write gets `loses`: the read, and the write that it never saw.
function markLostUpdates(accesses) {
  let lastWrite = null;
  const lastOf = new Map();
  for (const access of accesses) {
    const read = lastOf.get(access.tid);
    if (
      access.event === "write" &&
      read?.event === "read" &&
      lastWrite?.index > read.index &&
      lastWrite.value !== read.value &&
      isOneUpdate(read, access)
    )
      access.loses = {read, write: lastWrite};
    if (access.event !== "read") lastWrite = access;
    lastOf.set(access.tid, access);
  }
}

function isOneUpdate(read, write) {
  const from = placeOf(read);
  const to = placeOf(write);
  for (let between = write.previous; between !== read; between = between.previous)
    if (between.lock || between.event === "join") return false;
  return (
    /^-?\d/.test(write.value) &&
    from &&
    from.method === to?.method &&
    from.pc < to.pc &&
    write.seq - read.seq === write.index - read.index // no event is left out in between
  );
}

// Gives a race event its `racers`, the two accesses, and each of them `race`, which tells of the other.
// Accesses inside the library's objects are not among the events.
function markRace(race) {
  race.racers = race.accesses.map(({tid, kind}) =>
    lastEvent(
      race.index,
      (event) =>
        event.tid === tid &&
        isAccess(event) &&
        (event.event === "read") === (kind === "read") &&
        variableOf(event) === variableOf(race),
    ),
  );
  const [earlier, later] = race.racers;
  if (earlier) earlier.race = {...race.accesses[1], step: later};
  (later ?? race).race = {...race.accesses[0], step: earlier};
}

// A write to data that is not shared is still worth a step if it is part of a thread's work, and not of setting up.
function isWork(access, firstStart) {
  const isSetUp =
    access.index < firstStart ||
    placeOf(access)?.method.name.startsWith("<") ||
    (!access.actor.lane && access.element !== undefined);
  return access.event !== "read" && !isSetUp;
}

// Gives `isQuiet` to the accesses, and the makings of synchronizers, that are no steps unless the reader asks.
function studyAccesses() {
  const byVariable = new Map();
  const unshared = [];
  for (const access of events.filter(isAccess)) obtain(byVariable, variableOf(access), () => []).push(access);
  events.filter((event) => event.event === "race").forEach(markRace);
  for (const accesses of byVariable.values()) {
    if (isShared(accesses) || accesses.some(isAlarming)) {
      sharedHolders.add(accesses[0].holder);
      markLostUpdates(accesses);
    } else {
      unshared.push(accesses);
    }
  }
  if (threads.size < 2) return;
  const firstStart = events.findIndex((event) => event.event === "start" || event.actor?.lane);
  for (const access of unshared.flat()) access.isQuiet = !isWork(access, firstStart);
  for (const event of events) if (event.event === "create") event.isQuiet = true;
}

studyAccesses();
