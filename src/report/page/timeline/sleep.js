// The grid of what is asleep when: a row for each node, link or resource that can sleep.

const MOST_SLEEPERS = 40;
// Nodes that never change get a row too, while the grid has fewer rows than this.
const FEW_SLEEPERS = 20;

// Each has its `awake` servers in each frame, or 1 or 0 if it has none; NaN where it is out of service.
function sleepers() {
  const usesOf = (key) => frames.map((frame) => unpackedLoads(frame[key] ?? ""));
  const [nodeUses, linkUses, resourceUses] = ["nodeLoad", "linkLoad", "resourceLoad"].map(usesOf);
  const servers = frames.map((frame) => new Map(inPairs(unpacked(frame.servers))));
  const ofNode = (at) => nodeUses.map((uses, frame) => (
    Number.isNaN(uses[at]) ? NaN : servers[frame].get(at) ?? Number(uses[at] > 0 || nodes[at].alwaysOn === true)
  ));
  const inUse = (usesByFrame, at) => usesByFrame.map((uses) => Math.sign(uses[at]));
  const row = (kind, name, awake, count = 1) => ({ kind, name, awake, count });
  return [
    ...[...nodes.keys()].filter(computes).map((at) => row("node", nodeName(at), ofNode(at), nodes[at].servers)),
    ...[...links.keys()].filter((at) => links[at].sleeps).map((at) => row("link", linkName(at), inUse(linkUses, at))),
    ...(data.resources ?? []).map(({ id }, at) => row("resource", id, inUse(resourceUses, at))),
  ];
}

const frameStart = (frame) => (frame < frames.length ? periods[frames[frame].period].start : duration);

// The frames in a row with the same count, as [first, one past the last].
function runsOf(awake) {
  const firsts = [...awake.keys()].filter((frame) => frame === 0 || !Object.is(awake[frame], awake[frame - 1]));
  return firsts.map((first, at) => [first, firsts[at + 1] ?? awake.length]);
}

// A cell's class and its words.
function sleepState(awake, count) {
  if (Number.isNaN(awake)) {
    return ["out", "Out of service"];
  }
  if (awake === 0) {
    return ["off", "Asleep"];
  }
  return ["on", count > 1 ? `${awake} of ${count} servers awake` : "Awake"];
}

function sleepStrip({ count, awake }) {
  const ROOM_FOR_FIGURE = 0.02;
  const cells = runsOf(awake).map(([first, next]) => {
    const width = (frameStart(next) - frameStart(first)) / duration;
    const [kind, words] = sleepState(awake[first], count);
    const title = `${words} from ${periods[frames[first].period].time}`;
    const style = `width: ${100 * width}%; --awake: ${ratio(awake[first], count)}`;
    return html("span", { class: kind, style, title }, kind === "on" && count > 1 && width > ROOM_FOR_FIGURE ? number(awake[first]) : "");
  });
  return html("div", { class: "strip" }, cells);
}

function tally(words, rows) {
  const counts = ["node", "link", "resource"].map((kind) => [rows.filter((row) => row.kind === kind).length, kind]);
  const parts = counts.filter(([count]) => count > 0).map(([count, kind]) => counted(count, kind));
  return parts.length > 0 ? ` ${words}: ${parts.join(", ")}.` : "";
}

function drawSleep() {
  const all = sleepers();
  const changes = ({ awake }) => awake.some((count) => !Object.is(count, awake[0]));
  const changing = all.filter(changes).slice(0, MOST_SLEEPERS);
  const steady = all.filter((row) => row.kind === "node" && !changes(row)).sort((a, b) => b.awake[0] - a.awake[0]);
  const shown = new Set([...changing, ...steady.slice(0, Math.max(0, FEW_SLEEPERS - changing.length))]);
  const others = all.filter((row) => !shown.has(row));
  const rest = tally("Also asleep throughout", others.filter((row) => !changes(row) && row.awake[0] === 0))
    + tally("Also awake throughout", others.filter((row) => !changes(row) && row.awake[0] > 0))
    + tally("Also asleep at times", others.filter(changes));
  const names = [...shown].map(({ name, count }) => html("p", {}, name, count > 1 ? html("small", {}, ` ${count} servers`) : []));
  const strips = html("div", { id: "strips", pointerdown: pointAtTime, pointermove: pointAtTime },
    [...shown].map(sleepStrip), html("div", { class: "cursor" }));
  show("sleep", html("h2", {}, "What is asleep when"),
    html("div", { id: "sleep-grid" }, html("div"), timeAxis(ticksWithin(110)), html("div", { id: "sleepers" }, names), strips),
    quiet(`Hatched is asleep, and blue awake${hasServers ? ", with the number of servers" : ""}.${rest}`));
}
