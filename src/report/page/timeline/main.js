// Sets the page up, and draws the chosen period.

function subtitle() {
  const sample = frames.length < periods.length ? ` The map shows ${number(frames.length)} of them.` : "";
  const length = data.inHours ? ` over ${number(duration, "h")}` : "";
  const planning = `planned by ${data.method}${costsText()}`;
  return `${networkSize()}. ${counted(periods.length, "period")}${length}, ${planning}.${sample}`;
}

function frameScene(frame) {
  const [users, rejected] = [unpacked(frame.users), unpacked(frame.rejected)];
  const servers = new Map(inPairs(unpacked(frame.servers)));
  const remarks = ({ node }) => {
    const turnedAway = rejected[node] > 0 ? `, ${number(rejected[node])} rejected` : "";
    return users[node] > 0 ? [`${counted(users[node], "user")} here${turnedAway}`] : [];
  };
  const loads = loadScene(unpackedLoads(frame.nodeLoad), unpackedLoads(frame.linkLoad), (node) => servers.get(node),
                          remarks, computes);
  return {
    ...withFullPlaces(loads, fullPlaces(frame)),
    crossed: [...rejected.keys()].filter((node) => rejected[node] > 0),
  };
}

function render() {
  const period = shownPeriod();
  show("map-title", `Load at ${period.time}, as a part of capacity`);
  renderPlayer(period);
  renderReadings(period);
  renderSlices(period);
  document.querySelectorAll(".cursor").forEach(({ style }) => { style.left = `${100 * middleOf(period)}%`; });
  const frame = frames[chosen.frame];
  const scene = frameScene(frame);
  renderMap(resourceView?.scene(scene, frame) ?? scene);
}

show("subtitle", subtitle());
renderNotes(counted(periods.length, "period"));
if (frames.length > 0) {
  const hasOutages = frames.some((frame) => unpackedLoads(frame.nodeLoad + frame.linkLoad + (frame.resourceLoad ?? "")).includes(NaN));
  renderTiles();
  drawCurves();
  renderSavings();
  drawSleep();
  connectPlayer();
  connectMap(() => {});
  drawLegend(CLASSES_OF_ALL, { hollow: "asleep", cross: "rejections", out: hasOutages && "out of service" });
  startPage("Timeline", { frame: 0 }, render);
} else {
  document.querySelectorAll(".card:not(#notes)").forEach((card) => card.remove());
  startPage("Timeline", {}, () => {});
}
