// The tiles and tables that cover all failures.

const MOST_LINKS = 8;

function replayButton(failure) {
  return linkButton(failure.name, () => {
    replay(failure);
    scrollToMap();
  });
}

const harmfulTo = (slice) => failures.filter(({ lostBySlice }) => lostBySlice[slice] > 0);
const fullestLinks = worstLoads.filter(({ use }) => use > 0).sort((a, b) => (
  b.use - a.use || before.links[a.link] - before.links[b.link]
));

function renderTiles() {
  const harmful = failures.filter(({ lost }) => lost > 0);
  const mostHit = failures.reduce((most, failure) => (failure.hit > most.hit ? failure : most), { hit: 0 });
  const exposed = slices.filter((slice, at) => harmfulTo(at).length > 0).length;
  const [fullest] = fullestLinks;
  const when = (failure) => `if ${failure.name} fails`;
  show("tiles",
    tile("harmful", "Failures that lose users", outOf(harmful.length, failures.length),
         "apart from users at a failed node"),
    tile("most-lost", "Most users lost", outOf(harmful[0]?.lost ?? 0, data.accepted),
         harmful.length > 0 ? when(harmful[0]) : "in any failure"),
    tile("most-hit", "Most users hit", outOf(mostHit.hit, data.accepted),
         mostHit.hit > 0 ? when(mostHit) : "in any failure"),
    tile("surviving", "Slices that survive all", outOf(slices.length - exposed, slices.length),
         exposed > 0 ? `${number(exposed)} can lose users` : "none loses a user"),
    tile("fullest", "Worst load of a link", useText(fullest?.use ?? 0),
         fullest ? linkName(fullest.link) : "no link is used"));
}

function renderWorstLinks() {
  const bar = (use) => meter(use, useText(use), classes[loadClass(use)].colour);
  const rows = fullestLinks.slice(0, MOST_LINKS).map(({ link, use, cause }) => (
    [linkName(link), bar(before.links[link]), bar(use), cause ? replayButton(cause) : quiet("none raises it")]
  ));
  const headings = ["Link", "Without a failure", "At worst", "In this failure"];
  show("worst-links", html("h2", {}, "Fullest links"),
    rows.length > 0 ? table(headings, rows) : quiet("No link is used."));
}

function renderSlices() {
  const rows = slices.map(({ id }, at) => {
    const harmful = harmfulTo(at).sort((a, b) => b.lostBySlice[at] - a.lostBySlice[at]);
    if (harmful.length === 0) {
      return [id, "0", "0", quiet("survives all")];
    }
    return [id, number(harmful.length), number(harmful[0].lostBySlice[at]), replayButton(harmful[0])];
  });
  show("slices", html("h2", {}, "Loss by slice"),
    scrolling(table(["Slice", "Failures", "Most lost", "In this failure"], rows)));
}
