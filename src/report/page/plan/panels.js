// The tiles and tables around the map.

const MOST_TIGHT = 8;

function renderAlerts({ plan }) {
  const alerts = plan.notes.map((note) => warning(note));
  if (plan.held) {
    alerts.unshift(warning(`This plan keeps to ${plan.held}. Its gap covers only such plans, and others may be better.`));
  }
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
  const rivals = plan.method === "cloud-only" ? "cloud-only plan" : "plan";
  if (plan.held) {
    return gapTile(plan.heldGap, "plan", `${rivals} with ${plan.held}`, "Gap among held plans");
  }
  return gapTile(plan.gap, "plan", rivals);
}

function trafficTile({ askedRate, admittedRate }) {
  const rejected = askedRate - admittedRate;
  return tile("traffic", "Traffic rejected", partText(rejected, askedRate),
              `${number(rejected, units.rate)} of ${number(askedRate, units.rate)}`);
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
    rejected > 0 ? trafficTile(view) : [],
    tile("total-energy", chosen.slice === null ? "Energy" : "Energy, without activation",
         number(view.energy.total, units.energy), perUser(view.energy.total, units.energy)),
    qualityTile(plan),
    tile("bandwidth", "Bandwidth", number(view.bandwidth, units.rate),
         `rate × links, for a demand of ${number(view.admittedRate, units.rate)}`),
    tile("asleep", "Nodes asleep", number(view.asleep), `of ${number(computing)} that can compute`),
    hasServers ? tile("servers", "Servers asleep", number(view.serversAsleep), `of ${number(ALL_SERVERS)}`) : []);
}

// [slice]: the most that it uses of its room on any of these capacities.
function fullestUses(plan, capacities) {
  const uses = slices.map(() => 0);
  for (const capacity of capacities) {
    for (const [slice, load] of capacity.loads) {
      uses[slice] = Math.max(uses[slice], ratio(load, roomOf(plan, capacity, slice)));
    }
  }
  return uses;
}

// The title of the slices' table, and the columns that depend on the sharing.
function shareColumns(plan) {
  const capacity = sum(nodes.map((node) => node.capacity));
  const cells = (slice) => {
    const { share, nodeLoad } = plan.slices[slice];
    const computing = ratio(sum(nodeLoad.map(([, load]) => load)), share * capacity);
    return [meter(share, percent(share, 1), OUTLINE), useMeter(computing)];
  };
  return { title: "Shares and their use", headings: ["Share", "Use of its computing"], cells };
}

function quotaColumns(plan) {
  const onNodes = fullestUses(plan, divisionOf(plan).nodes);
  const places = slices.map(() => 0);
  [...nodes, ...links, ...(data.resources ?? [])].flatMap((item) => Object.keys(item.quotas ?? {})).forEach((slice) => { places[slice] += 1; });
  const cells = (slice) => [
    percent(slices[slice].maxShare, 1),
    places[slice] > 0 ? counted(places[slice], "place") : quiet("none"),
    useMeter(onNodes[slice]),
  ];
  return { title: "Quotas and their use", headings: ["Maximum", "Other quotas", "Use of its fullest node"], cells };
}

function admittedText(plan, slice) {
  const [accepted, { users }, { askedRate, admittedRate }] = [acceptedIn(plan, slice), slices[slice], plan.slices[slice]];
  return `${number(accepted)} of ${number(users)}${accepted < users ? `, ${partText(admittedRate, askedRate)} of traffic` : ""}`;
}

function renderSlices({ plan }) {
  const { title, headings, cells } = (localSharing ? quotaColumns : shareColumns)(plan);
  const onLinks = fullestUses(plan, divisionOf(plan).links);
  const rows = slices.map((slice, position) => {
    const name = position === chosen.slice ? html("b", {}, slice.id) : slice.id;
    return [
      linkButton(name, () => chooseSlice(position === chosen.slice ? null : position)),
      admittedText(plan, position),
      percent(slice.minShare, 1),
      ...cells(position),
      useMeter(onLinks[position]),
    ];
  });
  show("shares", html("h2", {}, title),
    localSharing ? quiet("A slice's room at a place is what its maximum, and the others' loads and minimums, leave it.") : [],
    scrolling(table(["Slice", "Admitted", "Minimum", ...headings, "Use of its fullest link"], rows)));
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

function choosePlace(place, ends) {
  moveTo(ends);
  choose({ node: null, link: null, user: null, reason: null, ...place });
  scrollToMap();
}

// What holds a slice back is its own share or room, so the fullest slice sets the order.
function renderTightest(kind, items, entries, nameOf, ends) {
  const rounded = (use) => Math.round(1000 * Math.min(use, 1e6));
  const used = entries.filter((entry) => entry.load > 0);
  used.sort((a, b) => rounded(b.peak) - rounded(a.peak) || rounded(b.use) - rounded(a.use) || b.load - a.load);
  const rows = used.slice(0, MOST_TIGHT).map((entry) => {
    const { position, peak, peakSlice, use, load } = entry;
    const click = () => choosePlace({ [kind]: position }, ends(position));
    const whole = chosen.slice === null ? percent(use) : number(load);
    return [linkButton(nameOf(entry), click), slices[peakSlice].id, useMeter(peak), whole];
  });
  const full = new Set(used.filter(({ peak }) => loadClass(peak) === FULL).map(({ position }) => position)).size;
  const headings = ["Name", "Slice", `Use of its ${ROOM}`, chosen.slice === null ? "All" : "Load"];
  show(`tight-${kind}s`, html("h2", {}, `Tightest ${kind}s`),
    quiet(`A slice's ${ROOM} is full on ${number(full)} of ${counted(items.length, kind)}.`),
    rows.length > 0 ? table(headings, rows) : []);
}

function renderRejected(view) {
  const total = view.users - view.accepted;
  const rows = (counts) => [...counts].sort((a, b) => b[1] - a[1]).slice(0, MOST_ROWS).map(([reason, count]) => {
    const click = () => {
      choose({ reason, node: null, link: null, user: null });
      byId("users").scrollIntoView({ block: "center" });
    };
    return [linkButton(reason, click), meter(count / total, number(count), OUTLINE)];
  });
  const quotas = [
    html("div", { id: "quotas", class: "scroll" }, table(["Quota in the way", "Users"], rows(view.quotas))),
    ...(view.quotas.size > MOST_ROWS ? [quiet(listed(view.quotas.size, "quota"))] : []),
  ];
  show("rejected", html("h2", {}, "Rejected users"),
    total > 0 ? scrolling(table(["Reason", "Users"], rows(view.reasons))) : quiet("Nobody is rejected."),
    view.quotas.size > 0 ? quotas : [],
    view.wants.size > 0 ? html("div", { id: "wants", class: "scroll" }, table(["Kind that is short", "Users"], rows(view.wants))) : []);
}

function renderPanels(view) {
  renderAlerts(view);
  renderTiles(view);
  renderSlices(view);
  renderEnergy(view);
  renderTightest("node", nodes, view.nodes, ({ position }) => nodeName(position), (node) => [node]);
  renderTightest("link", links, view.links, directionName, linkEnds);
  renderRejected(view);
  chains?.renderPanels(view);
  resourceView?.renderPanels(view);
}

function chooseSlice(slice) {
  const stays = chosen.user !== null && (slice === null || userAt(chosen.user).slice === slice);
  choose({ slice, user: stays ? chosen.user : null });
}
