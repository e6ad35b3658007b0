// The sortable list of failures, and the chosen one's figures.

// Each column's key, heading and explanation.
const COLUMNS = [
  ["name", "Failure", "What fails"],
  ["lost", "Lost", "Users who are no longer admitted, apart from those at a failed node"],
  ["rate", "Traffic", "The rates of those users, as a part of all that the plan admits"],
  ["atNode", "At node", "Users who are lost because their own node, their destination or every way in fails"],
  ["hit", "Hit", "Users whose route uses what fails"],
  ["moved", "Moved", "Users who are admitted on another route, or with a stage elsewhere"],
  ["woken", "Wakes", "Nodes, links and resources that the recovery wakes"],
].filter(([key]) => key !== "woken" || failures.some(({ woken }) => woken > 0));
const cellText = (failure, key) => (key === "rate" ? partText(failure.rate, carried.rate) : number(failure[key]));
const byName = new Intl.Collator("en", { numeric: true }).compare;
const order = { key: "lost", descending: true };
let listedFailures = [];

function sortBy(key) {
  order.descending = key === order.key ? !order.descending : key !== "name";
  order.key = key;
  renderFailureList();
  byId("failure-list").querySelector("[aria-sort] button").focus();
}

function markChosenFailure() {
  byId("failure-list").querySelectorAll("tbody button").forEach((button, at) => {
    button.setAttribute("aria-pressed", listedFailures[at] === chosen.failure);
  });
}

function renderFailureList() {
  const text = byId("failure-search").value.trim().toLowerCase();
  const { key, descending } = order;
  const compare = key === "name" ? byName : (a, b) => a - b;
  const namesOf = (failure) => [failure.name, failure.id, ...failure.links.map((at) => links[at].id ?? "")].join("\n");
  const found = failures.filter((failure) => namesOf(failure).toLowerCase().includes(text));
  found.sort((a, b) => (descending ? -1 : 1) * compare(a[key], b[key]));
  listedFailures = found.slice(0, MOST_ROWS);

  const headings = COLUMNS.map(([column, label, title]) => (
    html("button", { class: "link", title, click: () => sortBy(column) }, label)
  ));
  const list = table(headings, listedFailures.map((failure) => [
    html("button", { class: "link" }, failure.name),
    ...COLUMNS.slice(1).map(([column]) => cellText(failure, column)),
  ]));
  list.querySelectorAll("th")[COLUMNS.findIndex(([column]) => column === key)]
    .setAttribute("aria-sort", descending ? "descending" : "ascending");
  listedFailures.forEach((failure, at) => list.tBodies[0].rows[at].addEventListener("click", () => (
    failure === chosen.failure ? choose({ failure: null }) : replay(failure)
  )));
  show("failure-list", list);
  show("failure-count", listed(found.length, "failure"));
  markChosenFailure();
}

function recoveryText({ accepted, maxAccepted }) {
  if (accepted >= maxAccepted) {
    return "No plan admits more under this failure.";
  }
  const remedy = data.replanned ? "A better plan" : "Replanning";
  return `${data.noWake ? "A plan that may wake anything" : remedy} might admit up to ${number(maxAccepted - accepted)} more.`;
}

function renderFailureDetail(failure) {
  if (failure === null) {
    show("failure-detail", quiet("Pick a failure here or on the map to replay it."));
    return;
  }
  const losses = failure.harms.filter(({ slice }) => chosen.slice === null || slice === chosen.slice).flatMap(({ slice }) => {
    const { lost, rate } = harmTo(failure, slice);
    return lost > 0 ? [[slices[slice].id, number(rate, units.rate), meter(lost / failure.lost, number(lost), ALARM)]] : [];
  });
  const change = signed(failure.energy - data.energy, (rise) => number(rise, units.energy));
  const energy = `${number(failure.energy, units.energy)} (${change})`;
  show("failure-detail",
    html("div", {}, html("h3", {}, failure.name), harmLines(failure).map((text) => html("p", {}, `${text}.`)),
      quiet(`${number(failure.moved)} moved. In all, ${number(failure.accepted)} admitted. Energy ${energy}.`),
      failure.lost + failure.atNode > 0 ? quiet(recoveryText(failure)) : []),
    losses.length > 0 ? scrolling(table(["Slice", "Traffic", "Lost"], losses)) : []);
}
