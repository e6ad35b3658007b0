// What the timeline uses and saves: energy beside money or carbon, and for a year.

const CURRENCY_SIGN = /^([A-Z]*\$|€|£|¥)$/;
const hasCost = data.used.cost !== null;
const ENERGY_TITLE = data.used.kwh !== null ? "Energy" : `Energy × ${data.inHours ? "hours" : "time"}`;
const COST_TITLE = data.costUnit === "kg CO2" ? "Carbon" : "Cost";

const energyText = ({ energy, kwh }, times = 1) => (
  kwh === null ? number(times * Math.abs(energy)) : `${number(times * Math.abs(kwh))} kWh`
);

function costText({ cost }, times = 1) {
  const amount = times * Math.abs(cost);
  if (!CURRENCY_SIGN.test(data.costUnit)) {
    return `${number(amount)} ${data.costUnit}`;
  }
  return data.costUnit + (amount >= 1 && amount < 100 ? amount.toFixed(2) : number(amount));
}

function savingTile() {
  const { saving, baseline } = data;
  const remark = `${energyText(saving)} ${saving.energy < 0 ? "more" : "less"} than holding the busiest period's plan`;
  return tile("saving", "Energy saved", saving.energy < 0 ? "none" : percent(ratio(saving.energy, baseline.energy), 1), remark);
}

function savingsTiles() {
  const mean = `${number(ratio(data.used.energy, duration), data.powerUnit)} on average`;
  const inYear = data.timesInYear === null ? "in all periods" : `${costText(data.used, data.timesInYear)} in a year of such days`;
  return [
    tile("total-energy", ENERGY_TITLE, energyText(data.used), mean),
    ...(hasCost ? [tile("cost", COST_TITLE, costText(data.used), inYear)] : []),
    ...(data.saving ? [savingTile()] : []),
  ];
}

function renderSavings() {
  const spans = [["", 1], ...(data.timesInYear === null ? [] : [[" in a year", data.timesInYear]])];
  const measures = [[ENERGY_TITLE, "energy", energyText], ...(hasCost ? [[COST_TITLE, "cost", costText]] : [])];
  const columns = spans.flatMap(([span, times]) => measures.map(([title, key, text]) => (
    { title: title + span, cell: (used) => (used[key] < 0 ? "−" : "") + text(used, times) }
  )));
  const rows = [["Baseline", data.baseline], ["This schedule", data.used], ["Saving", data.saving]]
    .filter(([, used]) => used).map(([name, used]) => [name, ...columns.map(({ cell }) => cell(used))]);
  const remarks = [
    ...(data.baseline ? [`The baseline is ${data.baselineText}`] : []),
    ...(data.timesInYear === null ? [] : ["A year is 365 such days"]),
    ...data.caveats.map((text) => text[0].toUpperCase() + text.slice(1)),
  ];
  show("savings", html("h2", {}, data.saving ? "What it saves" : "What it uses"),
    table(["", ...columns.map(({ title }) => title)], rows), quiet(remarks.map((text) => `${text}.`).join(" ")));
}
