// Sets the page up, and draws it again after each choice.

let drawn = { from: null, to: null, changes: null };

function render() {
  if (drawn.from !== chosen.from || drawn.to !== chosen.to) {
    drawn = { ...chosen, changes: allChanges() };
    ["from", "to"].forEach((key) => { byId(key).value = chosen[key]; });
    renderTiles();
    renderChanges(drawn.changes);
    renderComparison();
  }
  const scene = chosen.shown === "" ? changeScene(drawn.changes) : scenarioScene(scenarios[chosen.shown]);
  show("map-title", scene.title);
  drawLegend(scene.palette, scene.words);
  renderMap({ ...scene, named: chosen.spot, overlay: (frame) => traceMarks("spot", chosen.spot, frame) });
}

const names = scenarios.map(({ name }, at) => [at, name]);
show("subtitle", `${counted(scenarios.length, "scenario")} of one network, with ${networkSize()} in all.`);
show("filters",
  selector("from", "From", names, (value) => choose({ from: Number(value) })),
  selector("to", "to", names, (value) => choose({ to: Number(value) })),
  selector("shown", "Map", [["", "What changes"], ...names.map(([at, name]) => [at, `Load in ${name}`])], (shown) => choose({ shown })));
show("alerts", scenarios.filter(({ violationCount }) => violationCount > 0).map(({ name, violationCount }) => warning(
  `The plan of ${name} is not valid, with ${counted(violationCount, "violation")}, so its figures cannot be compared.`,
)));
connectMap(({ node, link }) => choose({ spot: link === null ? [node ?? []].flat() : linkEnds(link) }));
window.addEventListener("resize", renderComparison);
startPage("Scenarios", { from: 0, to: 1, shown: "", spot: [] }, render);
