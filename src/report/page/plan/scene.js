// A plan on the map.

function describeLoad(view, { node, link }) {
  const entry = node === null ? view.links[link] : view.nodes[node];
  const lines = [`Load ${number(entry.load)} of ${number(entry.room)} (${percent(entry.use)})`];
  if (chosen.slice === null && entry.peakSlice !== null) {
    lines.push(`${slices[entry.peakSlice].id} uses ${percent(entry.peak)} of its share`);
  }
  if (node !== null && !view.awake.has(node)) {
    lines.push(idleText(nodes[node].capacity > 0));
  }
  if (view.rejectedAt.has(node)) {
    lines.push(`${counted(view.rejectedAt.get(node), "user")} rejected here`);
  }
  return lines;
}

// The chosen user's route and work, or else the chosen node or link.
function highlight() {
  if (chosen.user !== null) {
    const { node, route = [node], work = [] } = userAt(chosen.user);
    const workLabels = (frame) => work.flatMap((amount, step) => (
      amount > 0 ? labelAbove(route[step], "work", `work ${number(amount)}`, frame) : []
    ));
    return { named: route, overlay: (frame) => [...traceMarks("route", route, frame), ...workLabels(frame)] };
  }
  if (chosen.node === null && chosen.link === null) {
    return {};
  }
  const named = chosen.link === null ? [chosen.node] : linkEnds(chosen.link);
  return { named, overlay: (frame) => traceMarks("spot", named, frame) };
}

function planScene(view) {
  return {
    palette: classes,
    nodeRank: (at) => (nodes[at].capacity > 0 && !view.awake.has(at) ? HOLLOW : loadClass(view.nodes[at].use)),
    linkRank: (at) => loadClass(view.links[at].use),
    crossed: [...view.rejectedAt.keys()],
    describe: (item) => describeLoad(view, item),
    ...highlight(),
  };
}
