// The list of users, and the chosen user's route, work and delay.

function crosses(route, { from, to, directed }) {
  const leads = (start, end) => route.some((at, step) => at === start && route[step + 1] === end);
  return leads(from, to) || (!directed && leads(to, from));
}

function passes(user) {
  const route = user.route ?? [user.node];
  return chosen.node === null ? crosses(route, links[chosen.link]) : route.includes(chosen.node);
}

// What the reader has chosen is a reason, or the quota or kind that one names.
const isRejectedFor = (outcome, cause) => [outcome, outcome.reason, outcome.cause].includes(cause);

function matches(position, text) {
  const [id, slice] = data.users[position];
  return (chosen.slice === null || slice === chosen.slice)
    && (chosen.reason === null || isRejectedFor(plans[chosen.plan].outcomes[position], chosen.reason))
    && (text === "" || id.toLowerCase().includes(text))
    && ((chosen.node === null && chosen.link === null) || passes(userAt(position)));
}

function filterLabel() {
  if (chosen.reason !== null) {
    return `Rejected: ${chosen.reason}`;
  }
  if (chosen.link !== null) {
    return `Over ${linkName(chosen.link)}`;
  }
  return chosen.node === null ? null : `At or through ${nodeName(chosen.node)}`;
}

function pickUser(position) {
  const user = userAt(position);
  const waysIn = (data.ways?.[position] ?? []).map(([node]) => node);
  moveTo([...(user.route ?? [user.node, user.chain?.to ?? null]), ...waysIn].filter((node) => node !== null));
  choose({ user: position === chosen.user ? null : position });
  byId("user-list").querySelector(`[data-user="${position}"]`)?.focus({ preventScroll: true });
}

function userRow(position) {
  const user = userAt(position);
  let outcome = `✕ ${user.cause ?? user.reason}`;
  if (user.route) {
    outcome = user.chain ? chains.routeText(user) : user.route.map(nodeName).join(" → ");
  }
  const attributes = {
    "data-user": position,
    "aria-pressed": position === chosen.user,
    click: () => pickUser(position),
  };
  // A line may break at a hyphen, which would cut a name in two.
  const words = outcome.split(/(\S+-\S+)/).map((text, at) => (at % 2 === 1 ? html("bdi", {}, text) : text));
  const cells = [user.id, slices[user.slice].id, words].map((content) => html("span", {}, content));
  return html("button", attributes, cells);
}

function renderUserList() {
  const text = byId("user-search").value.trim().toLowerCase();
  const found = [...data.users.keys()].filter((position) => matches(position, text));
  const exact = found.findIndex((at) => text !== "" && data.users[at][0].toLowerCase() === text);
  if (exact > 0) {
    found.unshift(...found.splice(exact, 1));
  }
  show("user-list", found.slice(0, MOST_ROWS).map(userRow));

  let count = listed(found.length, "user");
  if (data.users.length < sum(slices.map((slice) => slice.users))) {
    count += `, from a sample of ${number(data.users.length)}`;
  }
  show("user-count", count);

  const label = filterLabel();
  const click = () => choose({ node: null, link: null, reason: null });
  show("user-filter", label === null ? [] : html("button", { click, title: "Clear" }, `${label} ✕`));
}

function delayRow({ delay, budget }) {
  if (budget === null) {
    return ["Delay", `${number(delay, units.delay)}, no budget`];
  }
  const use = ratio(delay, budget);
  const label = `${number(delay)} of ${number(budget, units.delay)}`;
  return ["Delay", meter(use, label, classes[loadClass(use)].colour)];
}

function workTable(user) {
  const total = sum(user.work);
  const steps = user.route.map((at, step) => {
    const work = user.work[step];
    return [nodeName(at), meter(ratio(work, total), work > 0 ? number(work) : "forwards")];
  });
  return scrolling(table(["Route", "Work"], steps));
}

function renderUserDetail() {
  if (chosen.user === null) {
    const isAtPlace = chosen.node !== null || chosen.link !== null;
    const hint = `click a node or link to list its users${localSharing ? " and quotas" : ""}`;
    show("user-detail", localSharing && isAtPlace
      ? placeDetail(plans[chosen.plan])
      : quiet(`Pick a user to see the route, or ${hint}.`));
    return;
  }
  const user = userAt(chosen.user);
  const place = user.node === null ? "with no way in" : `at ${nodeName(user.node)}`;
  const ways = resourceView?.waysTable(chosen.user) ?? [];
  const facts = `${slices[user.slice].id}, ${place}, rate ${number(user.rate, units.rate)}`;
  const heading = html("div", {}, html("h3", {}, user.id), quiet(facts + (user.chain ? chains.facts(user) : "")));
  if (user.reason !== null) {
    show("user-detail", heading, warning(`Rejected: ${user.reason}${user.cause ? `, ${user.cause}` : ""}`),
      user.chain ? chains.table(user) : [], ways);
    return;
  }
  show("user-detail", heading, user.chain ? chains.table(user) : workTable(user), table([], [delayRow(user)]), ways);
}
