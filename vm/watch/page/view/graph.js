// A hang as a graph: each thread points to what it waits for, and each lock to the threads that hold it.
/* global chip, colourOf, counted, cursor, element, labelOfName, nameOf, obtain, shape, threads */
/* exported graphOfHang */
"use strict";

const GRAPH = {width: 380, rowHeight: 54, nodeHeight: 26, letterWidth: 7.6, mostNodes: 16};

// The nodes by tid or by a lock's id. Each has `edges` to others.
function graphNodes({threads: stuck, locks: awaited, waits, holds}) {
  const nodes = new Map();
  for (const {tid, thread, in_cycle: inCycle} of [...stuck, ...holds])
    obtain(nodes, tid, () => ({tid, name: thread, inCycle, edges: []}));
  for (const {id} of awaited) nodes.set(id, {name: nameOf(id), edges: []});
  const link = (from, to, kind, label) =>
    nodes.has(to) && nodes.get(from)?.edges.push({to: nodes.get(to), kind, label});
  for (const {tid, lock, joins} of waits) link(tid, lock ?? joins, "waits", lock ? "waits for" : "joins");
  for (const {lock, tid, as} of holds) link(lock, tid, "held", {read: "read by", running: "run by"}[as] ?? "held by");
  return nodes;
}

// The nodes to draw, in an order that follows the edges: those of the cycle, or where there is none, all.
function ringOf(nodes) {
  const all = [...nodes.values()];
  const cycle = all.filter((node) => node.inCycle);
  const ring = new Set();
  const visit = (node) => {
    if (ring.has(node) || ring.size === GRAPH.mostNodes) return;
    ring.add(node);
    node.edges.forEach(({to}) => visit(to));
  };
  const sources = all.filter(
    (node) => node.edges.length && !all.some((other) => other.edges.some(({to}) => to === node)),
  );
  (cycle.length ? cycle : [...sources, ...all.filter((node) => node.edges.length)]).forEach(visit);
  return [...ring];
}

// The first node is at the top, and the rest go clockwise in rows of two. Gives the height.
function placeRing(ring) {
  const lastRow = Math.floor(ring.length / 2);
  const rowHeight = GRAPH.rowHeight * (lastRow <= 2 ? 1.7 : 1);
  ring.forEach((node, i) => {
    const row = Math.min(i, ring.length - i);
    const isInMiddle = i === 0 || 2 * i === ring.length;
    const side = isInMiddle ? 0 : Math.sign(ring.length - 2 * i);
    node.label = labelOfName(node.name);
    node.width = node.label.length * GRAPH.letterWidth + 20;
    node.x = GRAPH.width / 2 + side * GRAPH.width * 0.3;
    node.y = GRAPH.nodeHeight / 2 + 4 + row * rowHeight;
  });
  return lastRow * rowHeight + GRAPH.nodeHeight + 8;
}

// Where the line from a node's centre to a point leaves the node.
function edgeOfNode(node, x, y) {
  const dx = x - node.x;
  const dy = y - node.y;
  const share = Math.min((node.width / 2 + 3) / Math.abs(dx), (GRAPH.nodeHeight / 2 + 3) / Math.abs(dy));
  return [node.x + dx * share, node.y + dy * share];
}

// A label stands above a level edge, and on the outer side of any other. (x, y) is the edge's middle.
function placeOfLabel(from, to, x, y) {
  if (from.y === to.y) return {x, y: y - 9, "text-anchor": "middle"};
  const isLeft = x < GRAPH.width / 2;
  return {x: x + (isLeft ? -8 : 8), y: y - Math.sign(to.x - from.x) * 7, "text-anchor": isLeft ? "end" : "start"};
}

// An edge that has an opposite bends towards (x, y), so that both can be seen.
function edgeShape(from, {to, kind, label}) {
  const bend = to.edges.some((edge) => edge.to === from) ? 0.6 : 0;
  const x = (from.x + to.x) / 2 + (to.y - from.y) * bend;
  const y = (from.y + to.y) / 2 - (to.x - from.x) * bend;
  const start = edgeOfNode(from, x, y);
  const end = edgeOfNode(to, x, y);
  const middle = [(start[0] + 2 * x + end[0]) / 4, (start[1] + 2 * y + end[1]) / 4];
  return shape(
    "g",
    {class: `edge ${kind}`},
    shape("path", {d: `M${start} Q${x},${y} ${end}`, "marker-end": `url(#head-${kind})`}),
    shape("text", placeOfLabel(from, to, ...middle), label),
  );
}

function nodeShape({tid, name, label, x, y, width}) {
  const height = GRAPH.nodeHeight;
  const thread = threads.get(tid);
  const box = shape("rect", {
    x: x - width / 2,
    y: y - height / 2,
    width,
    height,
    rx: tid ? height / 2 : 4,
    fill: tid ? colourOf(thread) : "white",
  });
  const node = shape(
    "g",
    {class: tid ? "node thread" : "node"},
    shape("title", {}, name),
    box,
    shape("text", {x, y}, label),
  );
  if (thread) node.onclick = () => cursor.pin(thread);
  return node;
}

const arrowHead = (kind) =>
  shape(
    "marker",
    {
      id: `head-${kind}`,
      class: kind,
      viewBox: "0 0 8 8",
      refX: 7,
      refY: 4,
      markerWidth: 5,
      markerHeight: 5,
      orient: "auto",
    },
    shape("path", {d: "M0,0 8,4 0,8z"}),
  );

function deedLine({tid, thread, deed}, {waits}) {
  const joined = threads.get(waits.find((wait) => wait.tid === tid)?.joins);
  return element(
    "p.deed",
    threads.has(tid) ? chip(threads.get(tid)) : thread,
    " ",
    deed,
    joined && ` for ${joined.name}`,
  );
}

// The picture, and a line of words for each stuck thread that is in no cycle.
function graphOfHang(graph) {
  const nodes = graphNodes(graph);
  const ring = ringOf(nodes);
  const height = placeRing(ring);
  const edges = ring.flatMap((node) =>
    node.edges.filter(({to}) => ring.includes(to)).map((edge) => edgeShape(node, edge)),
  );
  const picture = shape(
    "svg",
    {id: "graph", viewBox: `0 0 ${GRAPH.width} ${height}`, role: "img", "aria-label": graph.heading},
    arrowHead("waits"),
    arrowHead("held"),
    ...edges,
    ...ring.map(nodeShape),
  );
  picture.style.minHeight = `${height / 20}rem`;
  const others = graph.threads.filter(({tid}) => !nodes.get(tid).inCycle).map((stuck) => deedLine(stuck, graph));
  const unseen = graph.threads.filter(({tid, in_cycle: inCycle}) => inCycle && !ring.includes(nodes.get(tid))).length;
  if (unseen) others.unshift(element("p.deed", `The cycle goes on through ${counted(unseen, "more thread")}.`));
  return unseen ? [...others, picture] : [...(ring.length ? [picture] : []), ...others];
}
