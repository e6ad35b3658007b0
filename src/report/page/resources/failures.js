// All that the failures' page asks of this folder.

const resourcesBefore = unpackedLoads(data.resourceLoad ?? "");

// For each resource: its own failure, or else the worst group that holds it.
const failureOfResource = resources.map(() => null);
for (const failure of ownFirst) {
  failure.resources.forEach((at) => { failureOfResource[at] ??= failure; });
}

function resourcesAfter(failure) {
  const uses = [...resourcesBefore];
  inPairs(failure.resourceChanges).forEach(([at, code]) => { uses[at] = useOfCode(code); });
  failure.resources.forEach((at) => { uses[at] = NaN; });
  return uses;
}

function withResourceHarm(scene) {
  const rankOf = (at) => (failureOfResource[at] ? harmRank(failureOfResource[at]) : HOLLOW);
  return withRings(scene, rankOf, (at) => (failureOfResource[at] ? harmText(failureOfResource[at]) : "not tried"));
}

const resourceView = {
  scene(scene) {
    if (chosen.failure !== null) {
      return withResourceLoads(scene, resourcesAfter(chosen.failure));
    }
    return chosen.colouring === "harm" ? withResourceHarm(scene) : scene;
  },
  // Only a replay shows what sleeps.
  legend: (spot) => sleepLegend(spot).slice(0, chosen.failure === null ? Number(chosen.colouring === "harm") : undefined),
};
