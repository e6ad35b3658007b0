// The tiles and tables around the map.

const MOST_TIGHT = 8;

function renderAlerts({ plan }) {
  const alerts = plan.notes.map((note) => warning(note));
  if (plan.violationCount > 0) {
    const heading = html("b", {}, `This plan is not valid: ${counted(plan.violationCount, "violation")}.`);
    const list = html("ul", {}, plan.violations.map((text) => html("li", {}, text)));
    alerts.unshift(html("div", { class: "alert" }, heading, list));
  }
  show("alerts", alerts);
}

// Where more users may fit, one percentage says little, so there are two answers.
function qualityTile(plan) {
  if (plan.weightGap > 0 && plan.violationCount === 0) {
    return tile("gap", "Certified gap", percent(Math.ceil(plan.weightGap * 1e4) / 1e4, 2),
      "of the admitted weight, from its bound");
  }
  const more = (plan.maxAccepted ?? 0) - plan.assigned;
  if (more > 0 && plan.energyGap !== null && plan.violationCount === 0) {
    return tile("gap", "Certified gap", gapText(plan.energyGap),
                `in energy, for this many; at most ${counted(more, "more user")} could fit`);
  }
  return gapTile(plan.gap, "plan", plan.method === "cloud-only" ? "cloud-only plan" : "plan");
}

function renderTiles(view) {
  const { plan } = view;
  const rejected = view.users - view.accepted;
  let admission = rejected > 0 ? `${number(rejected)} rejected` : "nobody rejected";
  if (chosen.slice === null && (plan.maxAccepted ?? view.users) < view.users) {
    admission = `no plan admits over ${number(plan.maxAccepted)}`;
  }
  const perUser = (total, unit) => `${number(view.accepted > 0 ? total / view.accepted : 0, unit)} per user`;
  const computing = nodes.filter((node) => node.capacity > 0).length;
  show("tiles",
    tile("admitted", "Admitted", outOf(view.accepted, view.users), admission),
    tile("total-energy", chosen.slice === null ? "Energy" : "Energy, without activation",
         number(view.energy.total, units.energy), perUser(view.energy.total, units.energy)),
    qualityTile(plan),
    tile("bandwidth", "Bandwidth", number(view.bandwidth, units.rate), perUser(view.bandwidth, units.rate)),
    tile("asleep", "Nodes asleep", number(view.asleep), `of ${number(computing)} that can compute`));
}

function renderShares({ plan }) {
  const capacity = sum(nodes.map((node) => node.capacity));
  const rows = slices.map((slice, position) => {
    const { share, nodeLoad, linkLoad, reasons } = plan.slices[position];
    const accepted = slice.users - sum(reasons.map(([, count]) => count));
    const computing = ratio(sum(nodeLoad.map(([, load]) => load)), share * capacity);
    const busiest = largest(linkLoad.map(([link, load]) => ratio(load, share * links[link].capacity)));
    const name = position === chosen.slice ? html("b", {}, slice.id) : slice.id;
    return [
      linkButton(name, () => chooseSlice(position === chosen.slice ? null : position)),
      `${number(accepted)} of ${number(slice.users)}`,
      percent(slice.minShare, 1),
      meter(share, percent(share, 1), OUTLINE),
      useMeter(computing),
      useMeter(busiest),
    ];
  });
  const headings = ["Slice", "Admitted", "Minimum", "Share", "Use of its computing", "Use of its fullest link"];
  show("shares", html("h2", {}, "Shares and their use"), scrolling(table(headings, rows)));
}

function renderEnergy({ energy }) {
  const rows = ENERGY_KINDS.map(([kind, label]) => {
    if (energy[kind] === null) {
      return [label, quiet("shared by all slices")];
    }
    return [label, meter(ratio(energy[kind], energy.total), number(energy[kind]), OUTLINE)];
  });
  show("energy", html("h2", {}, "Energy by kind"), table(["Kind", units.energy || "Energy"], rows));
}

// What holds a slice back is its own share, so the fullest slice sets the order.
function renderTightest(kind, entries, nameOf, ends) {
  const rounded = (use) => Math.round(1000 * Math.min(use, 1e6));
  const used = entries.filter((entry) => entry.load > 0);
  used.sort((a, b) => rounded(b.peak) - rounded(a.peak) || rounded(b.use) - rounded(a.use) || b.load - a.load);
  const rows = used.slice(0, MOST_TIGHT).map(({ position, peak, peakSlice, use, load }) => {
    const click = () => {
      moveTo(ends(position));
      choose({ node: null, link: null, user: null, reason: null, [kind]: position });
      scrollToMap();
    };
    const whole = chosen.slice === null ? percent(use) : number(load);
    return [linkButton(nameOf(position), click), slices[peakSlice].id, useMeter(peak), whole];
  });
  const full = used.filter((entry) => loadClass(entry.peak) === FULL).length;
  const headings = ["Name", "Slice", "Use of its share", chosen.slice === null ? "All" : "Load"];
  show(`tight-${kind}s`, html("h2", {}, `Tightest ${kind}s`),
    quiet(`A slice's share is full on ${number(full)} of ${counted(entries.length, kind)}.`),
    rows.length > 0 ? table(headings, rows) : []);
}

function renderRejected(view) {
  const total = view.users - view.accepted;
  const rows = [...view.reasons].sort((a, b) => b[1] - a[1]).map(([reason, count]) => {
    const click = () => {
      choose({ reason, node: null, link: null, user: null });
      byId("users").scrollIntoView({ block: "center" });
    };
    return [linkButton(reason, click), meter(count / total, number(count), OUTLINE)];
  });
  show("rejected", html("h2", {}, "Rejected users"),
    total > 0 ? scrolling(table(["Reason", "Users"], rows)) : quiet("Nobody is rejected."));
}

function renderPanels(view) {
  renderAlerts(view);
  renderTiles(view);
  renderShares(view);
  renderEnergy(view);
  renderTightest("node", view.nodes, nodeName, (node) => [node]);
  renderTightest("link", view.links, linkName, linkEnds);
  renderRejected(view);
}

function chooseSlice(slice) {
  const stays = chosen.user !== null && (slice === null || userAt(chosen.user).slice === slice);
  choose({ slice, user: stays ? chosen.user : null });
}
