// All that the failures' page asks of this folder.

const resourcesBefore = unpackedLoads(data.resourceLoad ?? "");

const failuresOfResource = failuresByPlace(resources, "resources");

function resourcesAfter(failure) {
  const uses = [...resourcesBefore];
  inPairs(failure.resourceChanges).forEach(([at, code]) => { uses[at] = useOfCode(code); });
  failure.resources.forEach((at) => { uses[at] = NaN; });
  return uses;
}

function withResourceHarm(scene) {
  const textOf = (at) => (ownOrWorst(failuresOfResource[at]) ? harmText(ownOrWorst(failuresOfResource[at])) : "not tried");
  return withRings(scene, (at) => scene.rankAt(failuresOfResource[at], HOLLOW), textOf);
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
