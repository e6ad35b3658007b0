// The periods, and the figures of the whole timeline.

const { frames } = data;

let duration = 0;
const periods = data.periods.map(([time, length, compute, carried, activation, gap, cost, rates, rejectedRates, ...lists]) => {
  const [[users, accepted, awake, moved, dropped, woken, servers], usersBySlice, acceptedBySlice] = lists.map(unpacked);
  const start = duration;
  duration += length;
  return {
    time, start, length, compute, links: carried, activation, gap, cost,
    rates, rejectedRates, rate: sum(rates), rejectedRate: sum(rejectedRates),
    users, accepted, awake, moved, dropped, woken, servers, usersBySlice, acceptedBySlice,
  };
});

const total = (figure) => sum(periods.map(figure));
const shownPeriod = () => periods[frames[chosen.frame].period];

// Each period counts by its length.
const overTime = (figure) => total((period) => period.length * figure(period));

// The network is the first period's, in which a node may be out of service.
const firstUse = unpackedLoads(frames[0]?.nodeLoad ?? "");
const computes = (at) => nodes[at].capacity > 0 || Number.isNaN(firstUse[at]);

// Rounded down, so that 100% means everyone.
function admittedText(accepted, users) {
  return accepted === users ? "100%" : percent(Math.floor((1e4 * accepted) / users) / 1e4, 2);
}

function trafficTile() {
  const worst = periods.reduce((most, period) => (period.rejectedRate > most.rejectedRate ? period : most));
  const part = partText(overTime((period) => period.rejectedRate), overTime((period) => period.rate));
  return tile("traffic", "Traffic rejected", part, `most at ${worst.time}: ${number(worst.rejectedRate, units.rate)}`);
}

function renderTiles() {
  const [users, accepted, moved, dropped, woken] = ["users", "accepted", "moved", "dropped", "woken"]
    .map((key) => total((period) => period[key]));
  const rejecting = periods.filter((period) => period.accepted < period.users).length;
  const wakesMore = data.resources !== undefined;
  show("tiles",
    tile("admitted", "Admitted", admittedText(accepted, users),
         rejecting > 0 ? `rejections in ${counted(rejecting, "period")}` : "nobody rejected"),
    rejecting > 0 ? trafficTile() : [],
    savingsTiles(),
    tile("moves", "Moves", number(moved), `${number(dropped)} dropped, ${wakesMore ? number(woken) : counted(woken, "node")} woken`),
    gapTile(data.gap, "schedule", data.method === "cloud-only" ? "cloud-only schedule" : "schedule"));
}

const sliceTotals = slices.map((slice, at) => (
  [total((period) => period.acceptedBySlice[at]), total((period) => period.usersBySlice[at])]
));
const rejectedTraffic = slices.map((slice, at) => (
  partText(overTime((period) => period.rejectedRates[at]), overTime((period) => period.rates[at]))
));

function renderSlices(period) {
  const admitted = (accepted, users) => (users > 0 ? meter(accepted / users, admittedText(accepted, users)) : "");
  const rows = slices.map(({ id }, at) => {
    const now = [period.acceptedBySlice[at], period.usersBySlice[at]];
    const users = `${number(now[0])} of ${number(now[1])}`;
    return [id, number(period.rates[at], units.rate), users, admitted(...now), admitted(...sliceTotals[at]), rejectedTraffic[at]];
  });
  const headings = ["Slice", "Demand now", "Users now", "Admitted now", "In all periods", "Traffic rejected, in all"];
  show("slices", html("h2", {}, "Admitted by slice"),
    scrolling(table(headings, rows)));
}
