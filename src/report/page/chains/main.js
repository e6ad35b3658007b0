// All that the plans' page asks of this folder. Without chains, the page has plan/no_chains.js instead.

const chains = {
  demandOf,
  routeText,
  facts: chainFacts,
  table: chainTable,
  highlight: chainHighlight,
  nodeLines: chainLines,
  layerSelector,
  layerScene,
  renderPanels: addChainCards(),
  kindBars,
};
