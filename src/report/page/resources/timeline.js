// All that the timeline's page asks of this folder.

const resourceView = {
  scene: (scene, frame) => withResourceLoads(scene, unpackedLoads(frame.resourceLoad ?? "")),
  legend: sleepLegend,
};
