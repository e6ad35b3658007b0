// The tables of kinds and of stages.

const MOST_COMPARED_KINDS = 8;

const kindMeter = (entry) => (
  entry ? meter(entry.use, amountText(entry), classes[loadClass(entry.use)].colour) : quiet("has none")
);

const nodeButton = (node) => linkButton(nodeName(node), () => choosePlace({ node }, [node]));

function renderKinds({ plan }) {
  const uses = kindUses(plan);
  const fullest = nodes.map((node, at) => largest(uses.map((byNode) => Math.min(1e6, byNode.get(at)?.use ?? 0))));
  const holders = [...nodes.keys()].filter((at) => uses.some((byNode) => byNode.has(at)));
  holders.sort((a, b) => fullest[b] - fullest[a]);
  const rows = holders.slice(0, MOST_ROWS).map((node) => (
    [nodeButton(node), ...uses.map((byNode) => kindMeter(byNode.get(node)))]
  ));
  const inAll = [html("b", {}, "All nodes"), ...kinds.map((name, kind) => kindMeter(kindInAll(plan, kind)))];
  const headings = kinds.map((name, kind) => layerButton(name, `kind ${kind}`));
  const full = fullest.filter((use) => loadClass(use) === FULL).length;
  show("kinds", html("h2", {}, "What stages need, and nodes have"),
    quiet(`A kind is full on ${number(full)} of ${counted(holders.length, "node")}. Slices do not divide these.`),
    scrolling(table(["Node", ...headings], [inAll, ...rows])),
    holders.length > MOST_ROWS ? quiet(`The fullest ${MOST_ROWS}. The map shows them all.`) : []);
  const labels = [...byId("kinds").querySelectorAll(".meter span")];
  byId("kinds").style.setProperty("--label", `${largest(labels.map((label) => label.textContent.length))}ch`);
}

function renderStages(view) {
  const rows = [...stageRuns(view)].map(([name, byNode]) => {
    const runs = [...byNode].sort((a, b) => b[1].work - a[1].work);
    const total = (key) => number(sum(runs.map(([, run]) => run[key])));
    const where = html("span", {}, nodeButton(runs[0][0]), runs.length > 1 ? ` and ${number(runs.length - 1)} more` : "");
    return [layerButton(stageName(name), `stage ${name}`), total("count"), total("work"), where];
  });
  show("stages", html("h2", {}, "Where stages run"),
    rows.length > 0 ? scrolling(table(["Stage", "Count", "Work", "Nodes"], rows)) : quiet("No stage runs."));
}

// Adds a card for each table that the instance has something for, and returns what fills them.
function addChainCards() {
  const cards = [
    ...(kinds.length > 0 ? [["kinds", "card wide", renderKinds]] : []),
    ...(stageNames.length > 0 ? [["stages", kinds.length > 0 ? "card" : "card whole", renderStages]] : []),
  ];
  byId("shares").before(...cards.map(([id, style]) => html("section", { id, class: style })));
  return (view) => cards.forEach(([, , render]) => render(view));
}

// For the plans side by side: a label, a figure of a view, and the most that it can be.
const kindBars = () => kinds.slice(0, MOST_COMPARED_KINDS).map((name, kind) => (
  [`${name} in use`, ({ plan }) => kindInAll(plan, kind).load, kindInAll(plans[0], kind).whole]
));
