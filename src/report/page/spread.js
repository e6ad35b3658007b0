// A city has half of its sites in a few streets. Where that is so, each node swells the map around
// it, as in a cartogram: crowded areas grow, and neighbours stay neighbours.

const [FEWEST_SPREAD, MOST_SPREAD] = [30, 1500];
// Of the distance that nodes would have on an even grid: how near they are if crowded, how near
// they may stay, and the radius over which one swells.
const [CROWDED, APART, SWELLING_RADIUS] = [0.2, 0.4, 0.5];
// Nodes that are further apart than this part of the map can be told apart in any case.
const VISIBLY_APART = 0.016;
// The map swells if this part of the nodes is crowded.
const CROWDED_PART = 0.3;
// What all nodes add together, as a part of the map's area.
const ADDED_AREA = 2.5;

const truePlaces = nodes.map(({ x, y }) => ({ x, y, zoom: 1 }));
const evenDistance = Math.sqrt((data.layout.width * data.layout.height) / nodes.length);

function hasCrowds() {
  const near = Math.min(VISIBLY_APART, CROWDED * evenDistance) ** 2;
  const isHemmedIn = (one) => truePlaces.some((two) => two !== one && (one.x - two.x) ** 2 + (one.y - two.y) ** 2 < near);
  return truePlaces.filter(isHemmedIn).length >= CROWDED_PART * nodes.length;
}

const isCrowded = !data.layout.automatic && nodes.length >= FEWEST_SPREAD && nodes.length <= MOST_SPREAD
  && !links.some((link) => link.cut) && hasCrowds();

// Each place also gets its `zoom`: how much the map has grown there.
function swollen() {
  const STEPS = 24;
  const places = truePlaces.map((place) => ({ ...place }));
  const core = (SWELLING_RADIUS * evenDistance) ** 2;
  for (let step = 0; step < STEPS; step++) {
    // The first steps are short, since a crowd grows fastest then and must not fold over.
    const part = ((step + 1) ** 3 - step ** 3) / STEPS ** 3;
    const strength = (part * ADDED_AREA * evenDistance ** 2) / (2 * Math.PI);
    const moves = places.map(({ x, y }) => {
      let [across, down, growth] = [0, 0, 0];
      for (const other of places) {
        const weight = 1 / ((x - other.x) ** 2 + (y - other.y) ** 2 + core);
        across += (x - other.x) * weight;
        down += (y - other.y) * weight;
        growth += core * weight * weight;
      }
      return { across, down, growth };
    });
    places.forEach((place, at) => {
      place.x += strength * moves[at].across;
      place.y += strength * moves[at].down;
      place.zoom *= 1 + strength * moves[at].growth;
    });
  }
  return places;
}

// Back into the layout's own box.
function fitted(places) {
  const [across, down] = [["x", data.layout.width], ["y", data.layout.height]].map(([axis, extent]) => {
    const values = places.map((place) => place[axis]);
    return { low: Math.min(...values), factor: extent / (Math.max(...values) - Math.min(...values)) };
  });
  return places.map(({ x, y, zoom }) => ({
    x: (x - across.low) * across.factor, y: (y - down.low) * down.factor, zoom: zoom * Math.sqrt(across.factor * down.factor),
  }));
}

// Sites in one building would still cover each other.
function pushApart(places, least) {
  const ROUNDS = 24;
  for (let round = 0; round < ROUNDS; round++) {
    places.forEach((one, at) => {
      for (let other = 0; other < at; other++) {
        const two = places[other];
        const across = one.x - two.x;
        const down = one.y - two.y;
        if (Math.abs(across) < least && Math.hypot(across, down) < least) {
          const angle = across === 0 && down === 0 ? at : Math.atan2(down, across);
          const push = (least - Math.hypot(across, down)) / 2;
          const [x, y] = [push * Math.cos(angle), push * Math.sin(angle)];
          [one.x, one.y, two.x, two.y] = [one.x + x, one.y + y, two.x - x, two.y - y];
        }
      }
    });
  }
  return places;
}

const TRUE_SCALE = { places: truePlaces, spacing: data.layout.spacing };
const SPREAD_SCALE = isCrowded
  ? { places: pushApart(fitted(swollen()), APART * evenDistance), spacing: APART * evenDistance }
  : null;
let scale = null;

function useScale(other) {
  scale = other;
  nodes.forEach((node, at) => Object.assign(node, scale.places[at]));
}

// Where to draw what is truly so far from a node.
function besideNode(node, across, down) {
  const { x, y, zoom } = nodes[node];
  return [x + zoom * across, y + zoom * down];
}

useScale(SPREAD_SCALE ?? TRUE_SCALE);
