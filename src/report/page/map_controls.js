// Zooming, dragging, pointing and clicking on the map.

const MOST_ZOOM = 400;
const map = { lens: wholeNetwork(), scene: null, frame: null, drag: null, waiting: false };

// Beside what is drawn, the scene has `describe({ node, link })` for the lines of a tooltip.
function renderMap(scene = map.scene) {
  map.scene = scene;
  map.frame = project(byId("map"), map.lens);
  drawMap(scene, map.frame);
}

function renderMapSoon() {
  if (!map.waiting) {
    map.waiting = true;
    requestAnimationFrame(() => {
      map.waiting = false;
      renderMap();
    });
  }
}

// Keeps the point under `at` (pixels from the middle) where it is.
function zoomBy(factor, at = { x: 0, y: 0 }) {
  const zoom = Math.min(MOST_ZOOM, Math.max(1, map.lens.zoom * factor));
  const { across, down } = project(byId("map"), map.lens);
  const shift = 1 - map.lens.zoom / zoom;
  map.lens = { zoom, x: map.lens.x + (shift * at.x) / across, y: map.lens.y + (shift * at.y) / down };
  renderMapSoon();
}

// On a network too large to name its nodes, moves in on these ones.
function moveTo(positions) {
  if (nodes.length <= MOST_LABELS || positions.length === 0) {
    return;
  }
  const span = (axis) => {
    const values = positions.map((at) => nodes[at][axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return { middle: (low + high) / 2, size: high - low };
  };
  const [across, down] = [span("x"), span("y")];
  const fitting = 0.5 / Math.max(across.size, down.size, 1e-6);
  const zoom = Math.max(1, Math.min(fitting, Math.sqrt(nodes.length) / 4));
  map.lens = { zoom, x: across.middle, y: down.middle };
}

const scrollToMap = () => byId("map-frame").scrollIntoView({ block: "center" });

function pointerPlace(event) {
  const box = byId("map").getBoundingClientRect();
  return { x: event.clientX - box.left, y: event.clientY - box.top };
}

function distanceToSegment(place, from, to) {
  const [across, down] = [to.x - from.x, to.y - from.y];
  const along = ((place.x - from.x) * across + (place.y - from.y) * down) / (across ** 2 + down ** 2);
  const part = Math.min(1, Math.max(0, along || 0));
  return Math.hypot(from.x + part * across - place.x, from.y + part * down - place.y);
}

function nearest(items, distance) {
  let best = null;
  let least = 5;
  items.forEach((item, at) => {
    const apart = distance(item);
    if (apart < least) {
      [best, least] = [at, apart];
    }
  });
  return best;
}

function itemAt(place) {
  const { points } = map.frame;
  const node = nearest(points, ({ x, y, radius }) => Math.hypot(x - place.x, y - place.y) - radius);
  const toLink = ({ from, to }) => (
    Math.min(...segments(from, to, map.frame).map((ends) => distanceToSegment(place, ...ends)))
  );
  return { node, link: node === null ? nearest(links, toLink) : null };
}

function describeItem({ node, link }) {
  const lines = map.scene.describe({ node, link });
  if (node !== null && nodes[node].id !== nodeName(node)) {
    lines.unshift(`Id ${nodes[node].id}`);
  }
  if (link !== null && links[link].id) {
    lines.unshift(`Id ${links[link].id}`);
  }
  const name = node === null ? linkName(link) : nodeName(node);
  return [html("b", {}, name), ...lines.map((text) => html("p", {}, text))];
}

function showTooltip(place) {
  const item = itemAt(place);
  const tooltip = byId("tooltip");
  tooltip.hidden = item.node === null && item.link === null;
  if (!tooltip.hidden) {
    show("tooltip", describeItem(item));
    tooltip.style.left = `${Math.min(place.x + 14, map.frame.width - 230)}px`;
    tooltip.style.top = `${Math.min(place.y + 14, map.frame.height - Math.max(90, tooltip.offsetHeight))}px`;
  }
}

function movePointer(event) {
  const place = pointerPlace(event);
  if (map.drag === null || event.buttons === 0) {
    showTooltip(place);
    return;
  }
  const { start, lens } = map.drag;
  map.drag.moved ||= Math.hypot(place.x - start.x, place.y - start.y) > 4;
  if (map.drag.moved) {
    byId("tooltip").hidden = true;
    map.lens.x = lens.x - (place.x - start.x) / map.frame.across;
    map.lens.y = lens.y - (place.y - start.y) / map.frame.down;
    renderMapSoon();
  }
}

function connectScale() {
  const button = byId("true-scale");
  const showScale = () => {
    button.setAttribute("aria-pressed", scale === TRUE_SCALE);
    byId("legend").classList.toggle("spread", scale !== TRUE_SCALE);
  };
  button.hidden = !isCrowded;
  button.addEventListener("click", () => {
    useScale(scale === TRUE_SCALE ? SPREAD_SCALE : TRUE_SCALE);
    showScale();
    map.lens = wholeNetwork();
    renderMapSoon();
  });
  showScale();
}

// A click calls `pick({ node, link })`, where both are null beside the network.
function connectMap(pick) {
  const element = byId("map");
  byId("map-frame").classList.toggle("large", nodes.length > MOST_LABELS || isCrowded);
  fill(element, {
    pointerdown: (event) => {
      element.setPointerCapture(event.pointerId);
      map.drag = { start: pointerPlace(event), lens: { ...map.lens }, moved: false };
    },
    pointermove: movePointer,
    pointerup: (event) => {
      if (map.drag?.moved === false) {
        pick(itemAt(pointerPlace(event)));
      }
      map.drag = null;
    },
    pointerleave: () => {
      byId("tooltip").hidden = true;
    },
    wheel: (event) => {
      // A plain wheel scrolls the page; a pinch arrives with Ctrl set.
      if (event.ctrlKey || event.metaKey) {
        event.preventDefault();
        const { x, y } = pointerPlace(event);
        const factor = event.deltaY < 0 ? 1.25 : 0.8;
        zoomBy(factor, { x: x - map.frame.width / 2, y: y - map.frame.height / 2 });
      }
    },
  }, []);
  byId("zoom-in").addEventListener("click", () => zoomBy(2));
  byId("zoom-out").addEventListener("click", () => zoomBy(0.5));
  byId("zoom-fit").addEventListener("click", () => {
    map.lens = wholeNetwork();
    renderMapSoon();
  });
  connectScale();
  new ResizeObserver(renderMapSoon).observe(element);
}
