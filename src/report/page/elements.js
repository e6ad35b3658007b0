// Builds the page's parts. Strings only ever become text nodes, so names from the input stay text.

const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      node.addEventListener(name, value);
    } else {
      node.setAttribute(name, value);
    }
  }
  for (const child of children.flat()) {
    node.append(child);
  }
  return node;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function show(id, ...children) {
  byId(id).replaceChildren(...children.flat());
}

const quiet = (text) => html("p", { class: "quiet" }, text);
const linkButton = (text, click) => html("button", { class: "link", click }, text);
const warning = (...content) => html("p", { class: "alert" }, ...content);
const outOf = (part, whole) => [number(part), html("small", {}, ` of ${number(whole)}`)];
const scrolling = (content) => html("div", { class: "scroll" }, content);

function tile(id, title, figure, remark) {
  return html("div", { id, class: "tile" }, quiet(title), html("p", { class: "figure" }, figure), quiet(remark));
}

// `options` are pairs of a value and its text.
function selector(id, label, options, change) {
  const list = options.map(([value, text]) => html("option", { value }, text));
  return html("label", {}, `${label} `, html("select", { id, change: ({ target }) => change(target.value) }, list));
}

// Calls `filter` as the reader types. Enter picks the first entry of the list.
function connectSearch(id, list, filter) {
  byId(id).addEventListener("input", filter);
  byId(id).addEventListener("keydown", (event) => {
    if (event.key === "Enter") {
      event.preventDefault();
      document.querySelector(`${list} button`)?.click();
    }
  });
}

// Only a word longer than this is broken to fit its column.
const LONG_WORD = /\S{25}/;

function tableCell(tag, content) {
  const cell = html(tag, {}, content);
  cell.classList.toggle("long-word", LONG_WORD.test(cell.textContent));
  return cell;
}

function table(headings, rows) {
  const row = (tag, cells) => html("tr", {}, cells.map((cell) => tableCell(tag, cell)));
  const head = html("thead", {}, headings.length > 0 ? row("th", headings) : []);
  return html("table", {}, head, html("tbody", {}, rows.map((cells) => row("td", cells))));
}

function meter(fraction, label, colour = "") {
  const bar = html("div", { class: "fill" });
  bar.style.width = `${100 * Math.min(1, Math.max(0, fraction))}%`;
  bar.style.background = colour;
  return html("div", { class: "meter" }, html("div", { class: "track" }, bar), html("span", {}, label));
}

const wholeFormat = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const smallFormat = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const hugeFormat = new Intl.NumberFormat("en", { notation: "engineering", maximumSignificantDigits: 4 });

const PREFIXES = ["", "k", "M", "G", "T", "P", "E"];
const PREFIXED_UNIT = /^([kMGTP]?)(bit\/s|b\/s|bps|B\/s|W|Wh|J)$/;
const LARGE = 1e4;
const MILLION = 1e6;
const compactFormat = new Intl.NumberFormat("en", {
  notation: "compact", compactDisplay: "long", maximumSignificantDigits: 3,
});

// 2,905,731 Mbit/s is 2.91 Tbit/s. A unit that we do not know has no larger one.
function inLargerUnit(value, unit) {
  const [, prefix, stem] = PREFIXED_UNIT.exec(unit) ?? [];
  if (stem === undefined || Math.abs(value) < LARGE) {
    return [value, unit];
  }
  let rank = PREFIXES.indexOf(prefix);
  while (Math.abs(value) >= 999.5 && rank + 1 < PREFIXES.length) {
    value /= 1000;
    rank += 1;
  }
  return [value, PREFIXES[rank] + stem];
}

function number(figure, givenUnit = "") {
  const [value, unit] = inLargerUnit(figure ?? 0, givenUnit);
  const size = Math.abs(value);
  let format = size >= 100 ? wholeFormat : smallFormat;
  if (size >= 1e10 || (size > 0 && size < 1e-4)) {
    format = hugeFormat;
  } else if (unit && size >= MILLION) {
    format = compactFormat;
  }
  return unit ? `${format.format(value)} ${unit}` : format.format(value);
}

function percent(fraction, decimals = 0) {
  return Number.isFinite(fraction) ? `${(100 * fraction).toFixed(decimals)}%` : "over";
}

// To a tenth of a percent, but "0%" only for none and "100%" only for all.
function partText(part, whole) {
  if (part <= 0 || part >= whole * (1 - 1e-12)) {
    return part <= 0 ? "0%" : "100%";
  }
  const tenths = Math.round((1000 * part) / whole);
  if (tenths < 1 || tenths > 999) {
    return tenths < 1 ? "<0.1%" : ">99.9%";
  }
  return `${tenths / 10}%`;
}

const signed = (value, text) => `${value < 0 ? "−" : "+"}${text(Math.abs(value))}`;

const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

const MOST_ROWS = 100;

// Says how much of a list is shown.
const listed = (count, noun) => (count > MOST_ROWS ? `The first ${MOST_ROWS} of ` : "") + counted(count, noun);

const sum = (values) => values.reduce((total, value) => total + value, 0);
const largest = (values) => values.reduce((most, value) => Math.max(most, value), 0);
const ratio = (part, whole) => (part > 0 ? part / whole : 0);
