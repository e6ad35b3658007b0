// The chosen user's chain on the map: each leg as wide as its rate, and the stages at their nodes.

const LANE = 10;
const LINE_HEIGHT = 14;
const MOST_STAGE_LINES = 4;

// The shift by `distance` to the right of the direction from one point to another.
function rightOf(from, to, distance) {
  const length = Math.max(1e-6, Math.hypot(to.x - from.x, to.y - from.y));
  return { x: ((from.y - to.y) / length) * distance, y: ((to.x - from.x) / length) * distance };
}

const shifted = (point, { x, y }) => ({ x: point.x + x, y: point.y + y });

// [leg]: its segments. Each crossing of a link has a lane of its own, and keeps right.
function lanesOf(legs, frame) {
  const crossings = legs.map(({ route }) => route.slice(1).map((to, step) => [route[step], to]));
  const directions = new Set(crossings.flat().map(String));
  const lanesTaken = new Map();
  return crossings.map((ends) => ends.flatMap(([from, to]) => {
    const lane = lanesTaken.get(`${from},${to}`) ?? (directions.has(`${to},${from}`) ? 0.5 : 0);
    lanesTaken.set(`${from},${to}`, lane + 1);
    return segments(from, to, frame).map((piece) => (
      between(...piece).map((point) => shifted(point, rightOf(...piece, LANE * lane)))
    ));
  }));
}

const covered = (box, others) => others.filter((other) => overlap(box, other)).length;

// A box for each line, around the one of `middles` where they cover least.
function clearestBoxes(lines, middles, frame, obstacles) {
  const boxesAt = ({ x, y }) => lines.map(({ text }, at) => (
    { x, y: y + 4 + LINE_HEIGHT * (at - (lines.length - 1) / 2), half: halfWidth(text) }
  ));
  const isCut = ({ x, y, half }) => x < half || x > frame.width - half || y < 11 || y > frame.height - 3;
  const harm = (boxes) => sum(boxes.map((box) => (
    (isCut(box) ? 20 : 0) + 9 * covered(box, frame.taken) + 4 * covered(box, obstacles.names)
    + Math.min(2, covered(box, obstacles.marks))
  )));
  return middles.map(boxesAt).reduce((best, next) => (harm(next) < harm(best) ? next : best));
}

function writeLines(lines, boxes, frame) {
  frame.taken.push(...boxes);
  return lines.map(({ text, kind }, at) => svg("text", { class: kind, x: boxes[at].x, y: boxes[at].y }, text));
}

function linesAt(stops) {
  const stages = stops.flatMap((stop) => stop.stages).map((stage) => shortened(stageTitle(stage)));
  if (stages.length > MOST_STAGE_LINES) {
    stages.splice(MOST_STAGE_LINES - 1, Infinity, `and ${stages.length - MOST_STAGE_LINES + 1} more`);
  }
  return [
    ...(stops.some((stop) => stop.isStart) ? [{ text: "start", kind: "end" }] : []),
    ...stages.map((text) => ({ text, kind: "stage" })),
    ...(stops.some((stop) => stop.isDestination) ? [{ text: "destination", kind: "end" }] : []),
  ];
}

function stopLabels(node, stops, frame, obstacles) {
  const point = frame.points[node];
  const lines = linesAt(stops.filter((stop) => stop.node === node));
  const across = point.radius + 12 + largest(lines.map(({ text }) => halfWidth(text)));
  const up = point.radius + 10 + (LINE_HEIGHT * lines.length) / 2;
  const shifts = [[0, -up], [across, 0], [-across, 0], [across, -up], [-across, -up], [0, up + LINE_HEIGHT]];
  const middles = shifts.map(([x, y]) => shifted(point, { x, y }));
  return frame.inside(point) ? writeLines(lines, clearestBoxes(lines, middles, frame, obstacles), frame) : [];
}

// Beside the longest segment that has room for it. Without any, it waits for a zoom.
function rateLabel(rate, lane, frame, obstacles) {
  const text = number(rate, units.rate);
  const length = ([from, to]) => Math.hypot(to.x - from.x, to.y - from.y);
  const middles = [...lane].sort((a, b) => length(b) - length(a)).slice(0, 6).flatMap(([from, to]) => {
    const right = rightOf(from, to, 1);
    const away = 9 + Math.abs(right.x) * halfWidth(text) + Math.abs(right.y) * 7;
    return [[0.5, away], [0.25, away], [0.75, away], [0.5, away + LINE_HEIGHT], [0.5, away + 2 * LINE_HEIGHT]].map(([part, distance]) => (
      shifted({ x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y) }, rightOf(from, to, distance))
    ));
  }).filter(frame.inside);
  const lines = [{ text, kind: "rate" }];
  const boxes = middles.length > 0 ? clearestBoxes(lines, middles, frame, obstacles) : [];
  return boxes.some((box) => covered(box, frame.taken) === 0) ? writeLines(lines, boxes, frame) : [];
}

// What labels should not cover: the stops, their names, and points along the route.
function obstaclesOf(stopNodes, lanes, frame) {
  const along = ([from, to]) => [0.1, 0.3, 0.5, 0.7, 0.9].map((part) => (
    { x: from.x + part * (to.x - from.x), y: from.y + 4 + part * (to.y - from.y), half: 2 }
  ));
  const atNode = (at) => {
    const { x, y, radius } = frame.points[at];
    return { x, y: y + 4, half: radius + 4 };
  };
  return {
    names: stopNodes.map((at) => nameBox(at, true, frame)),
    marks: [...stopNodes.map(atNode), ...lanes.flat().flatMap(along)],
  };
}

function walkMarks(user, frame) {
  const stops = stopsOf(user);
  const legs = stops.flatMap(({ leg }) => leg ?? []);
  const lanes = lanesOf(legs, frame);
  const mostRate = largest(legs.map(({ rate }) => rate));
  const stopNodes = [...new Set(stops.map(({ node }) => node))];
  const ringAt = (at, gap = 0) => ring({ ...frame.points[at], at, radius: frame.points[at].radius + gap });
  const shapes = [
    { kind: "stops", width: 2.5, d: stopNodes.map((at) => ringAt(at)).join("") },
    { kind: "destination", width: 1.5, d: user.chain.to === null ? "" : ringAt(user.chain.to, 3.5) },
    ...legs.map(({ rate }, at) => ({
      kind: "route",
      width: 1.4 + 3.4 * Math.sqrt(rate / mostRate),
      d: lanes[at].map(([from, to]) => line(from, to) + arrowhead(from, to, 9)).join(""),
    })),
  ];
  const obstacles = obstaclesOf(stopNodes, lanes, frame);
  return [
    ...shapes.map(({ d, width }) => path(d, "halo", "#fff", width + 2.5)),
    ...shapes.map(({ d, kind, width }) => path(d, kind, INK, width)),
    ...stopNodes.flatMap((node) => stopLabels(node, stops, frame, obstacles)),
    ...legs.flatMap(({ rate }, at) => rateLabel(rate, lanes[at], frame, obstacles)),
  ];
}

// A rejected user has no route, but still a start and perhaps a destination.
function chainHighlight(user) {
  if (user.reason === null) {
    return { named: stopsOf(user).map(({ node }) => node), overlay: (frame) => walkMarks(user, frame) };
  }
  const { node, chain: { to } } = user;
  const stops = [{ node, stages: [], isStart: true }, ...(to === null ? [] : [{ node: to, stages: [], isDestination: true }])];
  const named = [...new Set(stops.map((stop) => stop.node))];
  const marksAt = (at, frame) => [
    ...traceMarks("stops", [at], frame), ...stopLabels(at, stops, frame, obstaclesOf(named, [], frame)),
  ];
  return { named, overlay: (frame) => named.flatMap((at) => marksAt(at, frame)) };
}
