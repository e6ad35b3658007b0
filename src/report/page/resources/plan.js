// All that the plans' page asks of this folder.

function resourceScene(scene, view) {
  const rankOf = (at) => (view.resources[at].asleep ? HOLLOW : Math.max(Math.sign(view.resources[at].load), entryRank(view.resources[at])));
  const servedLines = (node) => (view.served.has(node) ? [`Serves ${counted(view.served.get(node), "user")}`] : []);
  const served = {
    ...scene,
    underlay: (frame) => serviceMarks(view, frame),
    overlay: (frame) => [...(chosen.user === null ? [] : wayMarks(chosen.user, frame)), ...(scene.overlay?.(frame) ?? [])],
    describe: (item) => [...scene.describe(item), ...servedLines(item.node)],
  };
  const ringed = withRings(served, rankOf, (at) => resourceText(view.resources[at]));
  return withSleepingLinks(ringed, (link) => carriesNothing(view.plan, link));
}

if (resources.length > 0) {
  byId("shares").before(html("section", { id: "resources", class: "card whole" }));
}

const resourceView = {
  measure: measureResources,
  scene: resourceScene,
  legend: (spot) => [...sleepLegend(spot), serviceLegend(spot)],
  renderPanels: renderResourcePanels,
  waysTable,
  // For the plans side by side: a label, a figure of a view, and the most that it can be.
  bars: [
    ["Links asleep", (view) => view.linksAsleep, sleepingLinks.length],
    ["Resources asleep", (view) => view.resourcesAsleep, resources.length],
  ].filter(([, , most]) => most > 0),
};
