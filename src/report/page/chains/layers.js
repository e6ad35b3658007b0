// What else the nodes' colours can show: how full a kind is, or where the stages of one name run.
// `chosen.layer` is "kind 2", "stage 0", or "" for computing.

const MOST_STAGES_IN_TOOLTIP = 6;

function kindLayer({ plan }, kind) {
  return {
    title: `Use of each node's ${kinds[kind]}, by all slices`,
    hollow: "has none",
    useAt: (node) => kindUses(plan)[kind].get(node)?.use,
  };
}

function stageLayer(view, name) {
  const runs = stageRuns(view).get(name) ?? new Map();
  return {
    title: `Work of ${stageName(name)}, as a part of each node's capacity`,
    hollow: "runs none",
    useAt: (node) => (runs.has(node) ? ratio(runs.get(node).work, nodes[node].capacity) : undefined),
  };
}

// What the chosen layer changes in the plan's scene.
function layerScene(view) {
  if (!chosen.layer) {
    return {};
  }
  const [type, position] = chosen.layer.split(" ");
  const { title, hollow, useAt } = (type === "kind" ? kindLayer : stageLayer)(view, Number(position));
  return { title, hollow, nodeRank: (at) => (useAt(at) === undefined ? HOLLOW : loadClass(useAt(at))) };
}

function layerSelector() {
  const hasOthers = plans.some((plan) => plan.stageRuns.some(([name]) => name === stageNames.length));
  const names = [...stageNames.keys(), ...(hasOthers ? [stageNames.length] : [])];
  const options = [
    ["", "Computing"],
    ...kinds.map((kind, at) => [`kind ${at}`, `Kind: ${kind}`]),
    ...names.map((name) => [`stage ${name}`, `Stage: ${stageName(name)}`]),
  ];
  const list = selector("layer", "Nodes show", options, (layer) => choose({ layer }));
  list.hidden = options.length === 1;
  return list;
}

function layerButton(text, layer) {
  return linkButton(text, () => {
    byId("layer").value = layer;
    choose({ layer });
    scrollToMap();
  });
}

const amountText = ({ load, whole }) => `${number(load)} of ${number(whole)}`;

function chainLines(view, node) {
  const needs = kindUses(view.plan).flatMap((uses, kind) => (
    uses.has(node) ? `${kinds[kind]}: ${amountText(uses.get(node))} (${percent(uses.get(node).use)})` : []
  ));
  const runs = [...stageRuns(view)].filter(([, byNode]) => byNode.has(node))
    .map(([name, byNode]) => ({ name, ...byNode.get(node) })).sort((a, b) => b.work - a.work);
  const stages = runs.slice(0, MOST_STAGES_IN_TOOLTIP)
    .map(({ name, count, work }) => `${number(count)} × ${stageName(name)}, work ${number(work)}`);
  const more = runs.length - stages.length;
  return [...needs, ...stages, ...(more > 0 ? [`and ${number(more)} more`] : [])];
}
