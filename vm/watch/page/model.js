// Replays the events once, so that the state after any of them can be looked up at once.
/* exported buildModel, lastAtOrBefore */
"use strict";

// The index of the last item whose `index` is at most the given one, or -1.
function lastAtOrBefore(items, index) {
  let low = 0, high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle].index <= index) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

// A thread's state after an event. States never change, and share their maps of holds.
function nextState(before, event, index) {
  const state = {index, holds: before.holds, doing: "running"};
  if (event.monitor && (before.holds.get(event.monitor) || 0) !== event.count) {
    state.holds = new Map(before.holds);
    if (event.count) state.holds.set(event.monitor, event.count);
    else state.holds.delete(event.monitor);
  }
  const doing = {block: "blocked", wake: "woken", wait: "waiting", sleep: "paused", park: "paused", join: "paused", end: "ended"};
  state.doing = doing[event.event] || (state.holds.size ? "owning" : "running");
  if (["block", "wake", "wait"].includes(event.event)) Object.assign(state, {monitor: event.monitor, condition: event.condition});
  return state;
}

function count(monitor, event, thread, before) {
  const queues = (doing) => doing === "blocked" || doing === "woken";
  monitor.queue += queues(thread.states.at(-1).doing) - queues(before.doing);
  monitor.longest = Math.max(monitor.longest, monitor.queue);
  if (event.condition) monitor.conditions.add(event.condition);
  if (event.event === "acquire") monitor.acquired++;
  if (event.event === "block") monitor.blocked++;
  if (event.event === "notify" && !event.woken.length) monitor.unheard++;
  if (event.event === "wait") {
    monitor.waits++;
    event.isFutile = thread.last?.via === "wait" && thread.last.monitor === event.monitor;
    monitor.futile += event.isFutile;
  }
}

function buildModel(events) {
  const threads = new Map(), monitors = new Map(), outputs = [], arrows = [];
  const threadOf = (tid, name, index) => {
    if (!threads.has(tid))
      threads.set(tid, {tid, name, lane: threads.size, states: [{index, holds: new Map(), doing: "running"}]});
    return threads.get(tid);
  };
  let notifier = null;
  events.forEach((event, index) => {
    const thread = threadOf(event.tid, event.thread, index), before = thread.states.at(-1);
    thread.name = event.thread;
    if (event.event === "start") threadOf(event.target_tid, event.target, index);
    if (event.event === "output") {
      outputs.push({index, text: event.text});
      return;
    }
    thread.states.push(nextState(before, event, index));
    if (event.reason === "notify" && notifier) arrows.push({index, from: notifier, to: thread});
    else notifier = event.event === "notify" ? {index, thread} : null;
    if (event.monitor) {
      if (!monitors.has(event.monitor))
        monitors.set(event.monitor, {name: event.monitor, conditions: new Set(), acquired: 0, blocked: 0, queue: 0,
          longest: 0, waits: 0, unheard: 0, futile: 0});
      count(monitors.get(event.monitor), event, thread, before);
    }
    thread.last = event;
  });
  return {threads, monitors, outputs, arrows};
}
