// The timeline: a lane for each thread and a column for each step. Only what is in view is drawn.
/* global LOOKS, byId, chip, counted, cursor, element, events, isAccess, paintLanes, paintState, phraseOf, rem */
/* global statusOf, tagOf, textOf, threads */
/* exported connectTimeline, drawTimeline, zoomBy */
"use strict";

const MOST_LANES = 7;
const LANE_REMS = threads.size <= 4 ? 1.9 : 1.5;
const USUAL_REMS = events.some((event) => isAccess(event) && !event.isQuiet) ? 1.7 : 1.2;
const WIDEST_REMS = 5;

const timeline = {
  zoom: null, // the width of a column in rems, once the reader has chosen one
  left: 0, // the column at the left edge
  lanes: [...threads.values()],
};

const laneHeight = () => Math.round(LANE_REMS * rem());
const widthThatFits = () => byId("timeline").clientWidth / rem() / cursor.steps.length;
const columnWidth = () => rem() * (timeline.zoom ?? Math.min(Math.max(widthThatFits(), USUAL_REMS), WIDEST_REMS));
const columnsInView = () => byId("timeline").clientWidth / columnWidth();
const columnAt = (mouse) => Math.floor(timeline.left + mouse.offsetX / columnWidth());

function penFor(canvas, width, height) {
  Object.assign(canvas, {width: width * devicePixelRatio, height: height * devicePixelRatio});
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  return pen;
}

function laneLabel(thread) {
  const status = statusOf(thread.history.at(cursor.index));
  const label = element(
    `div.label${thread === cursor.thread ? ".chosen" : ""}`,
    chip(thread),
    tagOf(thread).startsWith("#") && element("small", tagOf(thread)),
    element("span.status", status),
  );
  label.style.top = `${thread.lane * laneHeight()}px`;
  label.style.height = `${laneHeight()}px`;
  return Object.assign(label, {title: status, onclick: () => cursor.pin(thread)});
}

function paintTimeline() {
  const canvas = byId("timeline");
  const {scrollTop, clientHeight: height} = byId("lanes");
  const lane = laneHeight();
  const scale = columnWidth();
  timeline.left = Math.max(0, Math.min(timeline.left, cursor.steps.length - columnsInView()));
  const inView = timeline.lanes.slice(Math.floor(scrollTop / lane), Math.ceil((scrollTop + height) / lane));
  byId("labels").replaceChildren(...inView.map(laneLabel));
  paintLanes(penFor(canvas, canvas.clientWidth, height), {
    threads: inView,
    scale,
    width: canvas.clientWidth,
    height,
    first: Math.floor(timeline.left),
    last: Math.min(cursor.steps.length - 1, Math.ceil(timeline.left + columnsInView())),
    x: (column) => (column + 0.5 - timeline.left) * scale,
    y: (thread) => (thread.lane + 0.5) * lane - scrollTop,
  });
}

// The view moves only when the current step or the chosen thread would leave it.
function drawTimeline() {
  const lanes = byId("lanes");
  const lane = laneHeight();
  const top = cursor.thread.lane * lane;
  const count = columnsInView();
  if (cursor.column < timeline.left + 1 || cursor.column > timeline.left + count - 2)
    timeline.left = cursor.column - count / 2;
  if (top < lanes.scrollTop || top + lane > lanes.scrollTop + lanes.clientHeight)
    lanes.scrollTop = top - lane * Math.floor(MOST_LANES / 2);
  paintTimeline();
}

// The current step stays where it is on the screen.
function zoomBy(factor) {
  const offset = (cursor.column - timeline.left) * columnWidth();
  timeline.zoom = Math.min(
    Math.max((columnWidth() / rem()) * factor, Math.min(widthThatFits(), USUAL_REMS)),
    WIDEST_REMS,
  );
  timeline.left = cursor.column - offset / columnWidth();
  drawTimeline();
}

function sidewaysOf({shiftKey, deltaX, deltaY}) {
  if (shiftKey) return deltaX + deltaY;
  return Math.abs(deltaX) > Math.abs(deltaY) ? deltaX : 0;
}

function onWheel(wheel) {
  const sideways = sidewaysOf(wheel);
  if (!wheel.ctrlKey && !sideways) return;
  wheel.preventDefault();
  if (wheel.ctrlKey) return zoomBy(wheel.deltaY < 0 ? 1.2 : 1 / 1.2);
  timeline.left += sideways / columnWidth();
  paintTimeline();
}

function sizeTimeline() {
  const height = `${Math.min(threads.size, MOST_LANES) * laneHeight()}px`;
  byId("lanes").style.height = byId("timeline").style.height = height;
  byId("labels").style.height = `${threads.size * laneHeight()}px`;
  byId("legend").replaceChildren(
    ...Object.entries(LOOKS).map(([look, meaning]) => {
      const sample = element("canvas");
      paintState(penFor(sample, 1.4 * rem(), rem()), look, 0, 1.4 * rem(), rem() / 2);
      return element("span", sample, meaning);
    }),
  );
}

function connectTimeline() {
  const canvas = byId("timeline");
  canvas.onclick = (click) => cursor.goToColumn(columnAt(click));
  canvas.onmousemove = (move) => {
    const step = cursor.steps[columnAt(move)];
    canvas.title = step ? `${step.actor.name} ${textOf(phraseOf(step))}` : "";
  };
  canvas.addEventListener("wheel", onWheel, {passive: false});
  byId("lanes").onscroll = paintTimeline;
  byId("zoom-in").onclick = () => zoomBy(1.5);
  byId("zoom-out").onclick = () => zoomBy(1 / 1.5);
  byId("zoom-fit").onclick = () => zoomBy((widthThatFits() * rem()) / columnWidth());
  byId("thread-count").textContent = threads.size > MOST_LANES ? counted(threads.size, "thread") : "";
  addEventListener("resize", sizeTimeline);
  sizeTimeline();
}
