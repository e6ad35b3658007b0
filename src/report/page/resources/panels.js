// The table of resources, and that of a user's ways in.

const MOST_SLICE_COLUMNS = 6;

function resourceName(position) {
  const { id, node } = resources[position];
  return node === undefined ? id : linkButton(id, () => choosePlace({ node }, [node]));
}

// A column for each slice in view. If they are too many, one for the slice that is nearest its limit.
function sliceColumns({ plan }) {
  const shown = chosen.slice === null ? [...slices.keys()] : [chosen.slice];
  if (shown.length > MOST_SLICE_COLUMNS) {
    return [["Tightest slice", ({ peakSlice }) => slices[peakSlice].id], [`Use of its ${ROOM}`, ({ peak }) => useMeter(peak)]];
  }
  return shown.map((slice) => [`${slices[slice].id}, of its ${ROOM}`, ({ position }) => {
    const capacity = plan.resourceCapacities[position];
    return useMeter(ratio(capacity.loads.get(slice) ?? 0, roomOf(plan, capacity, slice)));
  }]);
}

function renderResources(view) {
  const columns = sliceColumns(view);
  const fullestFirst = [...view.resources].sort((a, b) => a.asleep - b.asleep || b.peak - a.peak || b.load - a.load);
  const rows = fullestFirst.slice(0, MOST_ROWS).map((entry) => {
    const { position, load } = entry;
    const served = view.served.get(resources[position].node);
    return [
      resourceName(position),
      resourceText(entry),
      ...(hasWays ? [served ? number(served) : ""] : []),
      ...columns.map(([, cell]) => (load > 0 && isLimited(position) ? cell(entry) : "")),
    ];
  });
  const full = view.resources.filter(({ peak }) => loadClass(peak) === FULL).length;
  const headings = ["Resource", "State", ...(hasWays ? ["Served at its node"] : []), ...columns.map(([heading]) => heading)];
  show("resources", html("h2", {}, "Resources"),
    quiet(`A slice's ${ROOM} is full on ${number(full)} of ${counted(resources.length, "resource")}.`),
    scrolling(table(headings, rows)),
    resources.length > MOST_ROWS ? quiet(`The fullest ${MOST_ROWS}. Point at a node for those that stand there.`) : []);
}

function renderResourcePanels(view) {
  if (sleepingLinks.length > 0) {
    byId("tiles").append(
      tile("links-asleep", "Links asleep", number(view.linksAsleep), `of ${number(sleepingLinks.length)} that can sleep`));
  }
  if (resources.length > 0) {
    byId("tiles").append(
      tile("resources-asleep", "Resources asleep", number(view.resourcesAsleep), `of ${number(resources.length)}`));
    renderResources(view);
  }
}

function waysTable(position) {
  const ways = waysOf(position) ?? [];
  const user = userAt(position);
  const loadText = ([resource, load]) => {
    const { id, capacity } = resources[resource];
    return `${id} ${capacity > 0 ? percent(load / capacity, 2) : number(load)}`;
  };
  const rows = ways.slice(0, MOST_ROWS).map(({ node, delay, loads }) => [
    user.route && node === user.node ? html("b", {}, `${nodeName(node)} ✓`) : nodeName(node),
    number(delay, units.delay),
    loads.map(loadText).join(", "),
  ]);
  return rows.length > 0 ? html("div", { id: "ways", class: "scroll" }, table(["Way in", "Delay", "Takes"], rows)) : [];
}
