// Sets the page up, and draws it again after each choice.

function subtitle() {
  const users = `${number(data.accepted)} of ${counted(sum(slices.map((slice) => slice.users)), "user")} admitted`;
  const recovery = data.replanned
    ? `everything is planned again${costsText()}`
    : "only the users who are hit are placed again";
  return `${networkSize()}, ${users}. After a failure, ${recovery}${data.noWake ? ", on what is awake" : ""}.`;
}

function endReplay() {
  map.lens = wholeNetwork();
  choose({ failure: null });
}

function render() {
  const scene = currentScene();
  show("map-title", scene.title);
  show("map-bar", chosen.failure === null ? [] : html("button", { id: "back", click: endReplay }, "← All failures"));
  drawLegend(scene.palette, scene.words);
  markChosenFailure();
  renderFailureDetail(chosen.failure);
  renderMap(resourceView?.scene(scene) ?? scene);
}

function chooseSlice(slice) {
  focusOn(slice);
  renderWaking();
  renderTiles();
  renderFailureList();
  choose({ slice });
}

const COLOURINGS = [["harm", "Harm of each failure"], ["load", "Worst load of each link"]];

show("subtitle", subtitle());
show("filters", selector("colouring", "Map", COLOURINGS, (colouring) => choose({ colouring, failure: null })),
  sliceSelector(chooseSlice));
renderNotes(counted(failures.length, "failure"));
renderWaking();
renderTiles();
renderWorstLinks();
renderSlices();
renderFailureList();
connectMap((item) => choose({ failure: (map.scene.failureAt ?? failureAt)(item) }));
connectSearch("failure-search", "#failure-list tbody", renderFailureList);
document.addEventListener("keydown", ({ key }) => key === "Escape" && chosen.failure !== null && endReplay());
startPage("Failures", { colouring: "harm", failure: null, slice: null }, render);
