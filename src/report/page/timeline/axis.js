// The axis of time, under the curves and over the grid of sleep.

const HOUR_STEPS = [1 / 60, 1 / 12, 0.25, 0.5, 1, 2, 3, 4, 6, 12, 24, 48, 168, 336, 720, 2160];
const DATED = /^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d)/;

const middleOf = ({ start, length }) => (start + length / 2) / duration;

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  const steps = [...(data.inHours ? HOUR_STEPS : []), ...[1, 2, 5, 10].map((times) => times * power)];
  return steps.find((step) => step >= least);
}

// A date stands for its midnight, and for any time of day where the ticks are days apart.
function tickLabel(time, step) {
  const [, day, clock] = DATED.exec(time) ?? [];
  if (day === undefined) {
    return time;
  }
  return step >= 24 || (clock === "00:00" && duration > 24) ? day.slice(5) : clock;
}

// The periods that start a round step apart, with labels that fit in so many letters together.
function ticksWithin(letters) {
  const GAP = 3;
  const width = largest([periods[0], periods.at(-1)].map(({ time }) => tickLabel(time, 0).length));
  const step = roundStep(duration / Math.max(1, Math.floor(letters / (width + GAP))));
  const ticks = [];
  for (const { start, time } of periods) {
    if (ticks.length === 0 || start >= ticks.at(-1).start + step * (1 - 1e-4)) {
      ticks.push({ start, part: start / duration, label: tickLabel(time, step) });
    }
  }
  return ticks.filter(({ part }) => part === 0 || (1 - part) * letters >= width);
}

const timeAxis = (ticks) => html("div", { class: "time-axis" },
  ticks.map(({ part, label }) => html("span", { style: `left: ${100 * part}%` }, label)));

function pointAtTime(event) {
  if (event.buttons === 1) {
    const box = event.currentTarget.getBoundingClientRect();
    const time = (duration * (event.clientX - box.left)) / box.width;
    goTo(frames.findLastIndex((frame) => periods[frame.period].start <= time));
  }
}
