#include "io/network/other_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <vector>

#include "io/network/naming.hpp"

namespace jsrin {
namespace {

constexpr std::string_view kConvert =
    "save it as GML or GraphML, or its links as a table with the columns from and to";

struct Lookalike {
  std::string_view mark;
  std::string_view looks_like;
  std::string_view advice = kConvert;
};

/// Each mark starts a line, in lower case.
constexpr auto kTextLookalikes = std::to_array<Lookalike>({
    {"digraph", "a Graphviz file"},
    {"strict graph", "a Graphviz file"},
    {"strict digraph", "a Graphviz file"},
    {"graph ", "a Graphviz file"},
    {"graph{", "a Graphviz file"},
    {"*vertices", "a Pajek file"},
    {"topology: (", "a BRITE topology"},
    {"%%matrixmarket", "a Matrix Market file"},
    {"p edge ", "a DIMACS graph"},
    {"p sp ", "a DIMACS graph"},
    {"nodedef>", "a GDF graph"},
    {"submodules:", "an OMNeT++ network"},
    {"nodes:", "YAML", "save it as JSON with the lists nodes and links"},
    {"links:", "YAML", "save it as JSON with the lists nodes and links"},
    {"import ", "a program", "give the graph that it builds, as GML or to jsrin.from_networkx"},
    {"version https://git-lfs", "a Git LFS pointer", "fetch the file itself with git lfs pull"},
});

/// Each mark is a key of the top object.
constexpr auto kJsonLookalikes = std::to_array<Lookalike>({
    {"assignments", "a plan", "give the instance that it is for"},
    {"methods", "a sweep's spec", "run it with jsrin sweep"},
    {"features", "GeoJSON", "save its points as a table of sites with the columns id, lat and lon"},
    {"elements", "Cytoscape's JSON"},
    {"adjacency", "NetworkX's adjacency data", "write it with node_link_data instead"},
    {"NetworkLink", "an EdgeSimPy data set"},
    {"cells", "a notebook", "give the graph that it builds, as GML or to jsrin.from_networkx"},
});

/// Each mark is the root element, in lower case.
constexpr auto kXmlLookalikes = std::to_array<Lookalike>({
    {"html", "a web page", "download the raw file"},
    {"gexf", "a Gephi graph"},
    {"graph", "an XGMML graph"},
    {"mxfile", "a draw.io diagram"},
    {"svg", "a picture"},
    {"osm", "an OpenStreetMap extract", "make GraphML of it with OSMnx"},
    {"kml", "a KML map", "save its points as a table of sites with the columns id, lat and lon"},
    {"workbook", "an Excel 2003 workbook", "save it as .xlsx or as CSV"},
    {"trafficmatrixfile", "a TOTEM traffic matrix",
     "save it as a table with the columns source, target and demand, for --users"},
    {"publication_marketdocument", "ENTSO-E's prices", "download them as CSV"},
    {"network", "an SNDlib network",
     "give it as the network, or in a folder of matrices to jsrin timeline"},
    {"graphml", "GraphML", "give it as the network"},
});

std::string described(const Lookalike& lookalike) {
  return fmt::format("{}; {}", lookalike.looks_like, lookalike.advice);
}

}  // namespace

std::optional<std::string> other_format(std::string_view text) {
  constexpr std::size_t kBytesLookedAt = 8192;
  const std::string head = lower_case(text.substr(0, kBytesLookedAt));
  for (std::size_t start = 0; start < head.size(); start += rest_of_line(head, start).size() + 1) {
    const std::string_view line = trim(rest_of_line(head, start));
    for (const Lookalike& lookalike : kTextLookalikes) {
      if (line.starts_with(lookalike.mark)) {
        return described(lookalike);
      }
    }
  }
  return std::nullopt;
}

std::optional<std::string> markup_for_table(std::string_view text) {
  constexpr std::string_view kAdvice = "save its rows as CSV or as a workbook";
  text = trim(text);
  if (text.starts_with('{') || text.starts_with("[{") || text.starts_with("[\n")) {
    return fmt::format("JSON, and no table; {}", kAdvice);
  }
  if (!text.starts_with('<') || !text.ends_with('>')) {
    return std::nullopt;
  }
  while (text.starts_with("<?") || text.starts_with("<!")) {
    text.remove_prefix(std::min(text.find('<', 1), text.size()));
  }
  std::string root = lower_case(text.substr(0, text.find_first_of(" \t\n/>")));
  root.erase(0, root.find_last_of("<:") + 1);
  for (const Lookalike& lookalike : kXmlLookalikes) {
    if (root == lookalike.mark) {
      return "XML, and looks like " + described(lookalike);
    }
  }
  return fmt::format("XML, and no table; {}", kAdvice);
}

std::string advice_on_xml(std::string_view root) {
  for (const Lookalike& lookalike : kXmlLookalikes) {
    if (lower_case(root) == lookalike.mark) {
      return "it looks like " + described(lookalike);
    }
  }
  return std::string(kConvert);
}

void refuse_other_json(const Source& source, const Json& top) {
  const bool is_list = top.kind == Json::Kind::list;
  const Json& object = is_list && !top.items.empty() ? top.items.front() : top;
  std::vector<std::string> keys;
  for (const Json& member : object.items) {
    if (object.kind == Json::Kind::object) {
      keys.push_back(in_quotes(member.key));
    }
  }
  std::string cause =
      fmt::format("the file is {} with {}", is_list ? "a JSON list" : "JSON",
                  keys.empty() ? "no keys" : "the keys " + a_few_of(keys, kMostColumnsShown));
  for (const Lookalike& lookalike : kJsonLookalikes) {
    if (top.find(lookalike.mark) != nullptr) {
      source.fail(0, fmt::format("{}, which looks like {}", cause, described(lookalike)));
    }
  }
  source.fail(
      0, cause + R"(; expected an instance, or node-link JSON: an object with the lists )"
                 R"("nodes", each with an "id", and "links", each with a "source" and a "target")");
}

}  // namespace jsrin
