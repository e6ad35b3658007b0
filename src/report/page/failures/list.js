// The sortable list of failures, and the chosen one's figures.

// Each column's key, heading and explanation.
const COLUMNS = [
  ["name", "Failure", "What fails"],
  ["lost", "Lost", "Users who are no longer admitted, apart from those at a failed node"],
  ["atNode", "At node", "Users who are lost because their own node, their destination or every way in fails"],
  ["hit", "Hit", "Users whose route uses what fails"],
  ["moved", "Moved", "Users who are admitted on another route, or with a stage elsewhere"],
];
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
  const found = failures.filter(({ name, id }) => `${name}\n${id}`.toLowerCase().includes(text));
  found.sort((a, b) => (descending ? -1 : 1) * compare(a[key], b[key]));
  listedFailures = found.slice(0, MOST_ROWS);

  const headings = COLUMNS.map(([column, label, title]) => (
    html("button", { class: "link", title, click: () => sortBy(column) }, label)
  ));
  const list = table(headings, listedFailures.map((failure) => [
    html("button", { class: "link" }, failure.name),
    ...COLUMNS.slice(1).map(([column]) => number(failure[column])),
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
  return `${data.replanned ? "A better plan" : "Replanning"} might admit up to ${number(maxAccepted - accepted)} more.`;
}

function renderFailureDetail(failure) {
  if (failure === null) {
    show("failure-detail", quiet("Pick a failure here or on the map to replay it."));
    return;
  }
  const losses = slices.flatMap(({ id }, at) => {
    const lost = failure.lostBySlice[at];
    return lost > 0 ? [[id, meter(lost / failure.lost, number(lost), ALARM)]] : [];
  });
  const rise = failure.energy - data.energy;
  const change = `${rise < 0 ? "−" : "+"}${number(Math.abs(rise), units.energy)}`;
  const energy = `${number(failure.energy, units.energy)} (${change})`;
  show("failure-detail",
    html("div", {}, html("h3", {}, failure.name), html("p", {}, `${harmText(failure)}.`),
      quiet(`${number(failure.accepted)} admitted, ${number(failure.moved)} moved. Energy ${energy}.`),
      failure.lost + failure.atNode > 0 ? quiet(recoveryText(failure)) : []),
    losses.length > 0 ? scrolling(table(["Slice", "Lost"], losses)) : []);
}
