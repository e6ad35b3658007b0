#include <fmt/format.h>

#include "io/network/graph_builder.hpp"
#include "io/network/numbers.hpp"
#include "io/network/xml.hpp"
#include "io/unfilled.hpp"

namespace jsrin::xml {
namespace {

double child_number(const Source& source, pugi::xml_node parent, std::string_view name) {
  const pugi::xml_node element = child(parent, name);
  if (!element.empty() && is_missing_figure(text(element))) {
    return kUnfilled;
  }
  const auto value = parse_number(text(element));
  if (!value) {
    source.fail(
        offset(element.empty() ? parent : element),
        fmt::format("{}: expected a finite number, found {}", name, in_quotes(text(element))));
  }
  return *value;
}

}  // namespace

Network read_sndlib(const Source& source, pugi::xml_node root, Reading& reading) {
  GraphBuilder builder(source, "SNDlib XML", reading);
  builder.network().rate_unit = text(child(child(root, "meta"), "unit"));
  builder.network().time = text(child(child(root, "meta"), "time"));
  const pugi::xml_node structure = child(root, "networkStructure");

  const pugi::xml_node nodes = child(structure, "nodes");
  for (const pugi::xml_node element : children(nodes, "node")) {
    Node& node = builder.add_node(element.attribute("id").value(), offset(element));
    if (const pugi::xml_node coordinates = child(element, "coordinates")) {
      const double x = child_number(source, coordinates, "x");
      set_position(node, x, child_number(source, coordinates, "y"));
    }
  }
  if (std::string_view(nodes.attribute("coordinatesType").value()) != "pixel") {
    builder.take_positions_as_degrees();
  }

  for (const pugi::xml_node link : children(child(structure, "links"), "link")) {
    const pugi::xml_node installed = child(link, "preInstalledModule");
    builder.add_installed_link(
        {.link = unfilled_link(text(child(link, "source")), text(child(link, "target"))),
         .offset = offset(link)},
        installed.empty() ? 0 : child_number(source, installed, "capacity"));
  }

  for (const pugi::xml_node demand : children(child(root, "demands"), "demand")) {
    builder.add_demand(demand.attribute("id").value(), text(child(demand, "source")),
                       text(child(demand, "target")), child_number(source, demand, "demandValue"),
                       offset(demand));
  }
  return builder.finish();
}

}  // namespace jsrin::xml
