// Sets the page up, and draws it again after each choice.

let drawn = { plan: null, slice: null, views: [] };

function subtitle(plan) {
  const users = counted(sum(slices.map((slice) => slice.users)), "user");
  const time = plan.seconds > 0 ? ` in ${number(plan.seconds, "s")}` : "";
  return `${networkSize()}, ${users}. Planned by ${plan.method || "another program"}${time}.`;
}

function renderScene(view) {
  const title = chosen.slice === null
    ? "Load, as a part of capacity"
    : `Load of ${slices[chosen.slice].id}, as a part of its ${ROOM}`;
  const scene = { title, hollow: "asleep", ...planScene(view), ...chains?.layerScene(view) };
  show("map-title", scene.title);
  drawLegend(chosen.slice === null && !chosen.layer ? CLASSES_OF_ALL : classes, { hollow: scene.hollow, cross: "rejections" });
  renderMap(scene);
}

function render() {
  if (drawn.plan !== chosen.plan || drawn.slice !== chosen.slice) {
    drawn = { ...chosen, views: plans.map((plan) => measure(plan, chosen.slice)) };
    byId("plan").value = chosen.plan;
    byId("slice").value = chosen.slice ?? "";
    show("subtitle", subtitle(plans[chosen.plan]));
    renderPanels(drawn.views[chosen.plan]);
    if (plans.length > 1) {
      renderComparison(drawn.views);
    }
  }
  renderUserList();
  renderUserDetail();
  renderScene(drawn.views[chosen.plan]);
}

function connectFilters() {
  const planFilter = selector("plan", "Plan", plans.map((plan, position) => [position, plan.name]), (value) => {
    choose({ plan: Number(value), reason: null });
  });
  planFilter.hidden = plans.length === 1;
  show("filters", planFilter, chains?.layerSelector() ?? [], sliceSelector(chooseSlice));
}

connectFilters();
connectMap((item) => choose({ ...item, user: null, reason: null }));
connectSearch("user-search", "#user-list", renderUserList);
window.addEventListener("resize", () => plans.length > 1 && renderComparison(drawn.views));
startPage("Network plan", { plan: 0, slice: null, user: null, node: null, link: null, reason: null }, render);
