// A chained user in the list, and its stages and legs as a table.

const MOST_PASSED = 6;

function routeText({ chain, route, positions }) {
  const { stages } = chain;
  return route.map((node, step) => {
    const names = stages.filter(({ rank }) => positions[rank] === step).map(({ name }) => name);
    return nodeName(node) + (names.length > 0 ? ` (${names.join(", ")})` : "");
  }).join(" → ");
}

function stageCell(stage) {
  const needs = stage.needs.map(([kind, amount]) => `${kind} ${number(amount)}`).join(", ");
  return html("div", {}, html("b", {}, stageTitle(stage)), needs ? quiet(needs) : []);
}

function legText({ route, rate }) {
  const passed = route.slice(1, -1).map(nodeName);
  if (passed.length > MOST_PASSED) {
    passed.splice(2, passed.length - 4, `${number(passed.length - 4)} more`);
  }
  return `↓ ${number(rate, units.rate)}${passed.length > 0 ? ` through ${passed.join(", ")}` : ""}`;
}

function stopRows({ node, stages, isStart, isDestination, leg }) {
  const name = nodeName(node);
  const rows = stages.map((stage) => [name, stageCell(stage), number(stage.work)]);
  const ends = [...(isStart ? ["start"] : []), ...(isDestination ? ["destination"] : [])];
  if (rows.length === 0) {
    rows.push([name, quiet(ends.join(" and ")), ""]);
  }
  return leg === null ? rows : [...rows, [legText(leg)]];
}

function walkTable(user) {
  // Only in a plan that breaks a rule.
  const unplaced = user.chain.stages.filter(({ rank }) => !(user.positions[rank] < user.route.length));
  const list = table(["Node", "Stage", "Work"], [
    ...stopsOf(user).flatMap(stopRows),
    ...unplaced.map((stage) => [quiet("nowhere"), stageCell(stage), number(stage.work)]),
  ]);
  list.querySelectorAll("td:only-child").forEach((cell) => fill(cell, { colspan: 3, class: "leg" }, []));
  return list;
}

function chainTable(user) {
  const rows = user.chain.stages.map((stage) => [stageCell(stage), number(stage.rate), number(stage.work)]);
  if (user.reason !== null && rows.length === 0) {
    return [];
  }
  const list = user.reason === null ? walkTable(user) : table(["Stage", "Rate out", "Work"], rows);
  return html("div", { id: "chain", class: "scroll" }, list);
}

function chainFacts({ chain: { to, stages } }) {
  return (to === null ? "" : `, to ${nodeName(to)}`) + (stages.length === 0 ? ", plain traffic" : "");
}
