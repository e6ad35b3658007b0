// The scenarios' totals, and how a place differs from one scenario to another.

const KINDS = ["nodes", "links", "resources"];
const FIGURES = ["power", "delay", "quotas", "equipment"];
// A smaller change in load, as a part of the capacity, is not shown.
const LEAST_CHANGE = 0.05;

// `count` is that of a node's servers, and 0 for what cannot sleep.
function readPlace(record) {
  if (record === null) {
    return null;
  }
  const [capacities, use, full, count, awake, rejected, ...figures] = record;
  return { capacities, use: use ?? Infinity, full, count, awake, rejected, figures, asleep: count > 0 && awake === 0 };
}

const scenarios = data.scenarios.map((given) => {
  const scenario = { ...given, ...Object.fromEntries(KINDS.map((kind) => [kind, given[kind].map(readPlace)])) };
  for (const key of ["users", "accepted", "asked", "admitted"]) {
    scenario[key] = sum(given.slices.map((slice) => slice?.[key] ?? 0));
  }
  scenario.servers = sum(scenario.nodes.map((node) => node?.count ?? 0));
  scenario.awake = sum(scenario.nodes.map((node) => node?.awake ?? 0));
  scenario.full = KINDS.flatMap((kind) => scenario[kind]).filter((place) => place?.full).length;
  return scenario;
});

const compared = () => [scenarios[chosen.from], scenarios[chosen.to]];

function placeName(kind, at) {
  if (kind === "resources") {
    return data.resources[at].id;
  }
  return kind === "nodes" ? nodeName(at) : linkName(at) + (links[at].id ? ` (${links[at].id})` : "");
}

const capacityText = (kind, { capacities }) => (
  capacities.map((capacity) => number(capacity, kind === "links" ? units.rate : "")).join(" and ") || "no limit"
);

// What the planner has changed, in words.
function editsOf(kind, before, after) {
  if (before === null || after === null) {
    return [after === null ? "removed" : `new, with capacity ${capacityText(kind, after)}`];
  }
  const others = FIGURES.filter((name, at) => before.figures[at] !== after.figures[at]);
  const hasOtherServers = kind === "nodes" && before.count !== after.count && Math.max(before.count, after.count) > 1;
  return [
    String(before.capacities) !== String(after.capacities) && `capacity ${capacityText(kind, before)} → ${capacityText(kind, after)}`,
    hasOtherServers && `servers ${before.count} → ${after.count}`,
    others.length > 0 && `other ${others.join(", ")}`,
  ].filter(Boolean);
}

const ABSENT = { use: 0, full: false, count: 0, awake: 0, rejected: 0, asleep: false };

// What the plan does otherwise, in words.
function effectsOf(kind, before, after) {
  const wakes = before.asleep !== after.asleep && before.count > 0 && after.count > 0;
  return [
    before.full !== after.full && (after.full ? "now full" : "no longer full"),
    wakes && (after.asleep ? "now asleep" : "now awake"),
    !wakes && kind === "nodes" && before.awake !== after.awake && `${before.awake} → ${after.awake} servers awake`,
    Math.abs(after.use - before.use) >= LEAST_CHANGE && `load ${percent(before.use)} → ${percent(after.use)}`,
    before.rejected !== after.rejected && `${before.rejected} → ${after.rejected} users rejected`,
  ].filter(Boolean);
}

// Null for a place that is in neither of the two.
function changeOf(kind, at) {
  const [before, after] = compared().map((scenario) => scenario[kind][at]);
  if (before === null && after === null) {
    return null;
  }
  const [from, to] = [before ?? ABSENT, after ?? ABSENT];
  return {
    kind, at, before: from, after: to, isRemoved: after === null,
    edits: editsOf(kind, before, after), effects: after === null ? [] : effectsOf(kind, from, to),
  };
}

const allChanges = () => Object.fromEntries(KINDS.map((kind) => [kind, scenarios[0][kind].map((place, at) => changeOf(kind, at))]));
