// Who is served by which cell, on the map.

const MOST_DRAWN_USERS = 30000;
const MOST_SPOKES = 36;
const SERVICE = "#2e8b6a";

const hasWays = data.ways.some((ways) => ways !== null);
const isOnGlobe = data.degree[0] > 0;
const hasSpots = isOnGlobe && data.spots.some((spot) => spot !== null);

// Null for a user without coordinates.
function spotOf(position, { place }) {
  if (!isOnGlobe || data.spots[position] === null) {
    return null;
  }
  const [node, east, north] = data.spots[position];
  return place(...besideNode(node, east * data.degree[0], -north * data.degree[1]));
}

// A line from each user to its cell, and a cross for each who is rejected.
function userLines(view, frame) {
  const { points, inside } = frame;
  const stride = Math.ceil(data.users.length / MOST_DRAWN_USERS);
  let [lines, crosses, count] = ["", "", 0];
  for (let position = 0; position < data.users.length; position += stride) {
    const spot = chosen.slice === null || data.users[position][1] === chosen.slice ? spotOf(position, frame) : null;
    const outcome = view.plan.outcomes[position];
    const cell = Array.isArray(outcome) ? points[[outcome[1]].flat()[0]] : undefined;
    if (spot !== null && cell === undefined) {
      crosses += inside(spot) ? cross({ ...spot, radius: 2 }) : "";
    } else if (spot !== null && (inside(spot) || inside(cell))) {
      lines += line(spot, cell);
      count += 1;
    }
  }
  const opacity = Math.min(0.7, Math.max(0.25, 20 / Math.sqrt(count)));
  return [fill(path(lines, "service", SERVICE, 0.7), { opacity }, []), path(crosses, "unserved", ALARM, 1)];
}

// Without coordinates, a cell has a spoke for each of its users, as far as they fit.
function spokes(view, { points, unit, inside }) {
  let d = "";
  for (const [node, users] of view.served) {
    const { x, y } = points[node];
    const count = inside(points[node]) ? Math.min(users, MOST_SPOKES) : 0;
    const inner = ringRadius(points[node], unit);
    for (let rank = 0; rank < count; rank++) {
      const angle = (2 * Math.PI * rank) / count - 1;
      const at = (radius) => ({ x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle) });
      d += line(at(inner), at(inner + 4 + unit / 2));
    }
  }
  return [path(d, "service", SERVICE, 1)];
}

const serviceMarks = (view, frame) => (hasSpots ? userLines : spokes)(view, frame);

// The chosen user's ways in: dashed where they are not taken.
function wayMarks(position, frame) {
  const { node, route } = userAt(position);
  const spot = spotOf(position, frame);
  const others = (waysOf(position) ?? []).filter((way) => !route || way.node !== node).map((way) => way.node);
  const toward = (at) => (spot === null ? "" : line(spot, frame.points[at]));
  const marks = [path(others.map((at) => ring({ ...frame.points[at], at }) + toward(at)).join(""), "ways", INK, 1.2)];
  if (spot !== null) {
    marks.push(path((route ? toward(node) : "") + disc({ ...spot, radius: 3 }), "way-in", INK, 2.5, INK));
  }
  return marks;
}

function serviceLegend(spot) {
  const words = hasSpots ? "from a user to its cell" : `a spoke for each user served, up to ${MOST_SPOKES}`;
  return [path(line({ x: 3, y: spot.y + 4 }, { x: 15, y: spot.y - 4 }), "", SERVICE, 1.2), hasWays && words];
}
