// The tiles and tables that cover all failures.

const MOST_LINKS = 8;

function replayButton(failure) {
  return linkButton(failure.name, () => {
    replay(failure);
    scrollToMap();
  });
}

// [slice]: the failures that lose users of it, the worst first, and whether any is survived only by waking.
const bySlice = slices.map(() => ({ harmful: [], needsWaking: false }));
for (const failure of failures) {
  for (const harm of failure.harms) {
    const of = (figure) => sum(CAUSES.map(([key]) => harm[key][figure]));
    bySlice[harm.slice].needsWaking ||= harm.waking.users > 0;
    if (of("users") > 0) {
      bySlice[harm.slice].harmful.push({ failure, lost: of("users"), rate: of("rate") });
    }
  }
}
bySlice.forEach(({ harmful }) => harmful.sort((a, b) => b.lost - a.lost));

const fullestLinks = worstLoads.filter(({ use }) => use > 0).sort((a, b) => (
  b.use - a.use || before.links[a.link] - before.links[b.link]
));

function renderTiles() {
  const harmful = failures.filter(({ lost }) => lost > 0);
  const most = (key) => failures.reduce((worst, failure) => (failure[key] > worst[key] ? failure : worst), { [key]: 0 });
  const [mostHit, heaviest] = [most("hit"), most("rate")];
  const exposed = bySlice.filter((slice) => slice.harmful.length > 0).length;
  const dependent = bySlice.filter((slice) => slice.harmful.length === 0 && slice.needsWaking).length;
  const survival = exposed > 0 ? `${number(exposed)} can lose users` : "none loses a user";
  const [fullest] = fullestLinks;
  const when = (failure) => `if ${failure.name} fails`;
  show("tiles",
    tile("harmful", "Failures that lose users", outOf(harmful.length, failures.length),
         "apart from users at a failed node"),
    tile("most-lost", "Most users lost", outOf(harmful[0]?.lost ?? 0, carried.users),
         harmful.length > 0 ? when(harmful[0]) : "in any failure"),
    tile("most-traffic", "Most traffic lost", partText(heaviest.rate, carried.rate),
         heaviest.rate > 0 ? `${number(heaviest.rate, units.rate)}, ${when(heaviest)}` : "in any failure"),
    tile("most-hit", "Most users hit", outOf(mostHit.hit, carried.users),
         mostHit.hit > 0 ? when(mostHit) : "in any failure"),
    tile("surviving", "Slices that survive all", outOf(slices.length - exposed, slices.length),
         survival + (dependent > 0 ? `; ${number(dependent)} only by waking` : "")),
    tile("fullest", "Worst load of a link", useText(fullest?.use ?? 0),
         fullest ? linkName(fullest.link) : "no link is used"));
}

function renderWaking() {
  const dependent = failures.filter(({ waking }) => waking.users > 0).sort((a, b) => b.waking.users - a.waking.users);
  if (dependent.length === 0) {
    show("waking");
    return;
  }
  const count = counted(dependent.length, "failure");
  const lead = data.noWake ? `Waking what sleeps would save users in ${count}.` : `In ${count}, users survive only if what sleeps wakes at once.`;
  show("waking", warning(html("b", {}, lead), " The worst is that of ", replayButton(dependent[0]),
    `. ${wakingLines(dependent[0])}. A node that is always_on keeps one server awake.`));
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
    const { harmful, needsWaking } = bySlice[at];
    if (harmful.length === 0) {
      return [id, "0", "0", quiet(needsWaking ? "survives all, by waking" : "survives all")];
    }
    const [{ failure, lost, rate }] = harmful;
    return [id, number(harmful.length), `${number(lost)} (${partText(rate, data.admitted[at][1])})`, replayButton(failure)];
  });
  show("slices", html("h2", {}, "Loss by slice"),
    scrolling(table(["Slice", "Failures", "Most lost (traffic)", "In this failure"], rows)));
}
