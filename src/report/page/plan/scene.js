// A plan on the map.

function loadLines(entry, link) {
  const direction = link !== null && links[link].duplex ? `${directionName(entry)}: load` : "Load";
  const lines = [`${direction} ${number(entry.load)} of ${number(entry.room)} (${percent(entry.use)})`];
  if (chosen.slice === null && entry.peakSlice !== null) {
    lines.push(`${slices[entry.peakSlice].id} uses ${percent(entry.peak)} of its ${ROOM}`);
  }
  return lines;
}

function describeLoad(view, { node, link }) {
  const lines = entriesAt(view, { node, link }).flatMap((entry) => loadLines(entry, link));
  if (localSharing && chosen.slice !== null) {
    const item = node === null ? links[link] : nodes[node];
    const [least, most] = rangeAt(item, chosen.slice).map((share) => number(share * item.capacity));
    lines.push(`Minimum ${least}, maximum ${most}`);
  }
  if (node !== null) {
    if (divisionOf(view.plan).nodes[node].loads.size === 0) {
      lines.push(idleText(node, nodes[node].capacity > 0));
    }
    lines.push(...serverLines(node, view.plan.servers[node]), ...(chains?.nodeLines(view, node) ?? []));
  }
  if (view.rejectedAt.has(node)) {
    lines.push(`${counted(view.rejectedAt.get(node), "user")} rejected here`);
  }
  return lines;
}

// The chosen user's route and work, or else the chosen node or link.
function highlight() {
  if (chosen.user !== null) {
    const user = userAt(chosen.user);
    if (user.node === null) {
      return {};
    }
    if (user.chain) {
      return chains.highlight(user);
    }
    const { node, route = [node], work = [] } = user;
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

const entryRank = ({ use, peak }) => (loadClass(peak) === FULL ? FULL : loadClass(use));

function planScene(view) {
  const scene = {
    palette: classes,
    nodeRank: (at) => (nodes[at].capacity > 0 && view.plan.servers[at] === 0 ? HOLLOW : entryRank(view.nodes[at])),
    linkRank: (at) => largest(entriesAt(view, { node: null, link: at }).map(entryRank)),
    crossed: [...view.rejectedAt.keys()],
    describe: (item) => describeLoad(view, item),
    ...highlight(),
  };
  return resourceView?.scene(scene, view) ?? scene;
}
