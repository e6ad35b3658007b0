// Under local sharing: each slice's load on the chosen node or link, beside its minimum and maximum.

// The bar is the whole capacity. It is underlined up to the minimum, and pale past the maximum.
function quotaMeter(plan, capacity, slice) {
  const load = capacity.loads.get(slice) ?? 0;
  const { colour } = classes[loadClass(ratio(load, roomOf(plan, capacity, slice)))];
  const bar = meter(ratio(load, capacity.item.capacity), number(load), colour);
  const [least, most] = rangeAt(capacity.item, slice);
  bar.classList.add("quota");
  bar.style.setProperty("--least", percent(least, 1));
  bar.style.setProperty("--most", percent(most, 1));
  return bar;
}

function quotaTable(plan, capacity) {
  const { item, loads } = capacity;
  const weight = (slice) => Math.max(loads.get(slice) ?? 0, rangeAt(item, slice)[0] * item.capacity);
  const shown = [...slices.keys()].sort((a, b) => weight(b) - weight(a)).slice(0, MOST_ROWS);
  const rows = shown.map((slice) => [
    slice === chosen.slice ? html("b", {}, slices[slice].id) : slices[slice].id,
    quotaMeter(plan, capacity, slice),
    ...rangeAt(item, slice).map((share) => number(share * item.capacity)),
  ]);
  return table(["Slice", "Load", "Minimum", "Maximum"], rows);
}

const totalLoad = ({ loads }) => sum([...loads.values()]);

function placeDetail(plan) {
  const fullerFirst = entriesAt(divisionOf(plan), chosen).sort((a, b) => totalLoad(b) - totalLoad(a));
  const servers = chosen.node === null ? [] : serverLines(chosen.node, plan.servers[chosen.node]);
  const parts = fullerFirst.flatMap((capacity) => {
    const name = chosen.node === null ? directionName(capacity) : nodeName(chosen.node);
    const [load, whole] = [totalLoad(capacity), capacity.item.capacity];
    // Loads come with six digits, which leave this much noise in a full pool.
    const free = capacity.free > 1e-5 * whole ? capacity.free : 0;
    const facts = `Load ${number(load)} of ${number(whole)}; ${number(free)} free beyond the minimums`;
    return [html("div", {}, html("h3", {}, name), [facts, ...servers].map(quiet)), quotaTable(plan, capacity)];
  });
  return html("div", { id: "place", class: "scroll" }, parts);
}
