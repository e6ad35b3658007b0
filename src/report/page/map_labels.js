// The names on the map.

const LONGEST_LABEL = 40;
const MOST_LANDMARKS = 24;
// With more nodes in view, those that only forward go without a name.
const MOST_MINOR_LABELS = 60;

function shortened(text) {
  const letters = [...text];
  return letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : text;
}

const halfWidth = (text) => 3.8 * text.length;
const overlap = (box, other) => Math.abs(other.x - box.x) < other.half + box.half && Math.abs(other.y - box.y) < 13;

// The nodes to find one's way by, the foremost first: clouds, and then by capacity and by links.
function rankLandmarks() {
  const LINKS_OF_HUB = 5;
  const degrees = nodes.map(() => 0);
  links.flatMap(({ from, to }) => [from, to]).forEach((at) => { degrees[at] += 1; });
  const order = (a, b) => nodes[b].cloud - nodes[a].cloud || nodes[b].capacity - nodes[a].capacity || degrees[b] - degrees[a];
  return [...nodes.keys()].filter((at) => nodes[at].cloud || nodes[at].capacity > 0 || degrees[at] >= LINKS_OF_HUB).sort(order);
}

const allLandmarks = rankLandmarks();

function nameBox(at, hasRing, { points, width }) {
  const half = halfWidth(shortened(nodeName(at)));
  const { x, y, radius } = points[at];
  // A name cut off at the edge could be read as another one.
  return { x: Math.min(width - half, Math.max(half, x)), y: y + radius + (hasRing ? 19 : 14), half };
}

// Where a landmark's name may go if there is no room below it: above, to the right or to the left.
function otherBoxes(at, below, { points, width }) {
  const { x, y, radius } = points[at];
  const aside = radius + 5 + below.half;
  return [{ ...below, y: y - radius - 6 }, ...[x + aside, x - aside].map((middle) => ({ ...below, x: middle, y: y + 4 }))]
    .filter((box) => box.x >= box.half && box.x <= width - box.half);
}

// Names the nodes in view, as far as the names fit without covering each other. Of many nodes, only
// the landmarks are named.
function nodeLabels(frame, first) {
  const { points, inside, taken } = frame;
  const isVisible = (at) => inside(points[at]);
  const visible = [...nodes.keys()].filter(isVisible);
  const landmarks = allLandmarks.filter(isVisible).slice(0, MOST_LANDMARKS);
  const others = visible.filter((at) => visible.length <= (nodes[at].capacity > 0 ? MOST_LABELS : MOST_MINOR_LABELS));
  const labels = [];
  for (const at of new Set([...first, ...landmarks, ...others])) {
    const below = nameBox(at, first.includes(at), frame);
    const isLandmark = landmarks.includes(at) && (nodes.length > MOST_MINOR_LABELS || isCrowded);
    const box = [below, ...(isLandmark ? otherBoxes(at, below, frame) : [])]
      .find((each) => !taken.some((other) => overlap(each, other)));
    if (isVisible(at) && box) {
      taken.push(box);
      labels.push(svg("text", { x: box.x, y: box.y, ...(isLandmark && { class: "landmark" }) }, shortened(nodeName(at))));
    }
  }
  return labels;
}
