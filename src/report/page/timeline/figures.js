// The periods, and the figures of the whole timeline.

const { frames } = data;

let duration = 0;
const periods = data.periods.map(([time, length, compute, carried, activation, gap, ...lists]) => {
  const [[users, accepted, awake, moved, dropped, woken, servers], usersBySlice, acceptedBySlice] = lists.map(unpacked);
  const start = duration;
  duration += length;
  return {
    time, start, length, compute, links: carried, activation, gap,
    users, accepted, awake, moved, dropped, woken, servers, usersBySlice, acceptedBySlice,
  };
});

const total = (figure) => sum(periods.map(figure));
const shownPeriod = () => periods[frames[chosen.frame].period];

// Rounded down, so that 100% means everyone.
function admittedText(accepted, users) {
  return accepted === users ? "100%" : percent(Math.floor((1e4 * accepted) / users) / 1e4, 2);
}

function energyTile() {
  const mean = `${number(ratio(data.energy, duration), units.energy)} on average`;
  if (data.kwh !== null) {
    return tile("total-energy", "Energy", number(data.kwh, "kWh"), mean);
  }
  return tile("total-energy", data.inHours ? "Energy × hours" : "Energy × time", number(data.energy), mean);
}

function renderTiles() {
  const [users, accepted, moved, dropped, woken] = ["users", "accepted", "moved", "dropped", "woken"]
    .map((key) => total((period) => period[key]));
  const rejecting = periods.filter((period) => period.accepted < period.users).length;
  const saving = data.energyIfAwake > 0 ? 1 - data.energy / data.energyIfAwake : 0;
  const wakesMore = data.resources !== undefined;
  show("tiles",
    tile("admitted", "Admitted", admittedText(accepted, users),
         rejecting > 0 ? `rejections in ${counted(rejecting, "period")}` : "nobody rejected"),
    energyTile(),
    tile("saving", "Saved by sleeping", percent(saving, 1),
         wakesMore ? "against all that is awake at the peak" : `against the peak's awake ${hasServers ? "servers" : "nodes"}`),
    tile("moves", "Moves", number(moved), `${number(dropped)} dropped, ${wakesMore ? number(woken) : counted(woken, "node")} woken`),
    gapTile(data.gap, "schedule", data.method === "cloud-only" ? "cloud-only schedule" : "schedule"));
}

const sliceTotals = slices.map((slice, at) => (
  [total((period) => period.acceptedBySlice[at]), total((period) => period.usersBySlice[at])]
));

function renderSlices(period) {
  const admitted = (accepted, users) => (users > 0 ? meter(accepted / users, admittedText(accepted, users)) : "");
  const rows = slices.map(({ id }, at) => {
    const now = [period.acceptedBySlice[at], period.usersBySlice[at]];
    return [id, `${number(now[0])} of ${number(now[1])}`, admitted(...now), admitted(...sliceTotals[at])];
  });
  show("slices", html("h2", {}, "Admitted by slice"),
    scrolling(table(["Slice", "Users in this period", "In this period", "In all periods"], rows)));
}
