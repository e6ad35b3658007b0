// Users' chains, and what a plan's stages take on each node.

const { kinds, stageNames } = data.chains;

// [kind]: maps each node that has some to the amount.
const has = data.chains.has.map((amounts) => new Map(amounts));

const inGroups = (values, size) => (
  Array.from({ length: values.length / size }, (unused, at) => values.slice(size * at, size * (at + 1)))
);

const functions = data.chains.functions.map(([name, ...needs]) => ({ name, needs: inGroups(needs, 2) }));

// Null for a user who divides its work.
function demandOf(position) {
  const demand = data.chains.demands[position];
  return demand && {
    to: demand[0],
    // Filters read every user, but only those in view need their stages.
    get stages() {
      return inGroups(demand.slice(1), 3).map(([at, work, rate], rank) => ({ ...functions[at], rank, work, rate }));
    },
  };
}

const stageTitle = ({ name, rank }) => (name === `stage ${rank + 1}` ? name : `${rank + 1}. ${name}`);

// The places on a route where something happens: its ends, and where stages run. Each has the `leg`
// that leaves it, up to the next one.
function stopsOf({ rate, chain, route, positions }) {
  const { stages, to } = chain;
  const last = route.length - 1;
  const steps = [...route.keys()].filter((step) => step === 0 || step === last || positions.includes(step));
  return steps.map((step, rank) => {
    const done = stages.findLast((stage) => positions[stage.rank] <= step);
    return {
      node: route[step],
      stages: stages.filter((stage) => positions[stage.rank] === step),
      isStart: step === 0,
      isDestination: step === last && route[step] === to,
      leg: step === last ? null : { route: route.slice(step, steps[rank + 1] + 1), rate: done?.rate ?? rate },
    };
  });
}

// [kind]: maps each node that has or needs some to its `load`, `whole` and `use`.
function kindUses(plan) {
  plan.kindUses ??= plan.kindLoad.map((pairs, kind) => {
    const loads = new Map(pairs);
    return new Map([...has[kind].keys(), ...loads.keys()].map((node) => {
      const [load, whole] = [loads.get(node) ?? 0, has[kind].get(node) ?? 0];
      return [node, { load, whole, use: ratio(load, whole) }];
    }));
  });
  return plan.kindUses;
}

function kindInAll(plan, kind) {
  const [load, whole] = [plan.kindLoad[kind], data.chains.has[kind]].map((pairs) => sum(pairs.map((pair) => pair[1])));
  return { load, whole, use: ratio(load, whole) };
}

// The stages past the listed names count as one more.
const stageName = (name) => stageNames[name] ?? "other stages";

// Maps each name that runs in the chosen slice to a map from nodes to its `count` and `work` there.
function stageRuns(view) {
  if (view.stageRuns === undefined) {
    view.stageRuns = new Map();
    for (const [name, slice, node, count, work] of view.plan.stageRuns) {
      if (chosen.slice === null || slice === chosen.slice) {
        const runs = view.stageRuns.get(name) ?? new Map();
        const earlier = runs.get(node) ?? { count: 0, work: 0 };
        view.stageRuns.set(name, runs.set(node, { count: earlier.count + count, work: earlier.work + work }));
      }
    }
  }
  return view.stageRuns;
}
