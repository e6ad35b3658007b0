#include <map>
#include <utility>

#include "io/network/graph_builder.hpp"
#include "io/network/keys.hpp"
#include "io/network/xml.hpp"

namespace jsrin::xml {
namespace {

pugi::xml_node descendant(pugi::xml_node element, std::string_view name) {
  return element.find_node([&](pugi::xml_node part) { return local_name(part) == name; });
}

class GraphmlReader {
 public:
  GraphmlReader(const Source& source, pugi::xml_node root, Reading& reading)
      : source_(source), builder_(source, "GraphML", reading) {
    // Key ids differ from file to file; only `attr.name` tells what a value means.
    for (const pugi::xml_node key : children(root, "key")) {
      const std::string id = key.attribute("id").value();
      const std::string name = key.attribute("attr.name").as_string(id.c_str());
      const std::string domain = key.attribute("for").as_string("all");
      names_[id] = name;
      const pugi::xml_node usual = child(key, "default");
      for (const auto& [element, kind] :
           {std::pair("node", ItemKind::node), {"edge", ItemKind::link}}) {
        if (!usual.empty() && (domain == element || domain == "all")) {
          add_default(defaults_[element], reading.naming.read(kind, name), {name, text(usual)});
        }
      }
    }
  }

  Network read(pugi::xml_node graph) {
    builder_.read_graph_attributes(attributes(graph, {}));
    read_members(graph);
    return builder_.finish();
  }

 private:
  using Attribute = std::pair<std::string, std::string>;

  struct Defaults {
    std::map<std::size_t, Attribute> known;  ///< one for each rank and key
    std::vector<Attribute> unknown;  ///< given to one element, which is enough for a warning
  };

  static void add_default(Defaults& defaults, const ColumnName& name, Attribute attribute) {
    if (name.spelling == nullptr) {
      defaults.unknown.push_back(std::move(attribute));
    } else {
      defaults.known.emplace(name.rank * kKeyCount + static_cast<std::size_t>(name.spelling->key),
                             std::move(attribute));
    }
  }

  /// The named XML attributes, then the data, then the defaults: the first of a name counts.
  Json attributes(pugi::xml_node element, std::initializer_list<const char*> structural) {
    Json object{.kind = Json::Kind::object, .offset = offset(element)};
    const auto add = [&](std::string name, std::string value) {
      object.items.push_back(
          {Json::Kind::string, object.offset, std::move(name), std::move(value)});
    };
    for (const char* name : structural) {
      add(name, element.attribute(name).value());
    }
    for (const pugi::xml_node data : children(element, "data")) {
      const std::string key = data.attribute("key").value();
      const auto name = names_.find(key);
      // yEd keeps the labels that people see inside its drawing data.
      if (const pugi::xml_node label = descendant(data, "NodeLabel")) {
        add("name", text(label));
      } else if (const pugi::xml_node caption = descendant(data, "EdgeLabel")) {
        add("EdgeLabel", text(caption));
      } else {
        const std::string& written = name == names_.end() ? key : name->second;
        add(local_name(element) == "graph" ? lower_case(written) : written, text(data));
      }
    }
    Defaults& defaults = defaults_[std::string(local_name(element))];
    for (const auto& [rank, attribute] : defaults.known) {
      add(attribute.first, attribute.second);
    }
    for (const auto& [name, value] : std::exchange(defaults.unknown, {})) {
      add(name, value);
    }
    return object;
  }

  /// yEd calls every graph directed, and shows a link's direction by its arrowheads.
  void read_arrowheads(pugi::xml_node arrows) {
    const auto has_head = [&](const char* end) {
      return std::string_view(arrows.attribute(end).as_string("none")) != "none";
    };
    if (!arrows.empty()) {
      builder_.set_arrowheads(has_head("source"), has_head("target"));
    }
  }

  void read_members(pugi::xml_node graph) {
    const bool directed = std::string_view(graph.attribute("edgedefault").value()) == "directed";
    for (const pugi::xml_node element : graph.children()) {
      const std::string_view kind = local_name(element);
      if (kind == "node") {
        builder_.read_node(attributes(element, {"id"}));
        if (!child(element, "graph").empty() || !element.attribute("yfiles.foldertype").empty()) {
          builder_.mark_as_group();
        }
        for (const pugi::xml_node inner : children(element, "graph")) {
          read_members(inner);
        }
      } else if (kind == "edge") {
        builder_.read_edge(attributes(element, {"source", "target"}),
                           element.attribute("directed").as_bool(directed));
        read_arrowheads(descendant(element, "Arrows"));
      } else if (kind == "hyperedge") {
        source_.fail(offset(element), "a hyperedge is not a link; join its ends through a node");
      }
    }
  }

  const Source& source_;
  GraphBuilder builder_;
  std::map<std::string, std::string> names_;
  std::map<std::string, Defaults> defaults_;  ///< by the name of the element
};

}  // namespace

Network read_graphml(const Source& source, pugi::xml_node root, Reading& reading) {
  const std::vector<pugi::xml_node> graphs = children(root, "graph");
  if (graphs.size() != 1) {
    source.fail(offset(graphs.empty() ? root : graphs[1]), "the file must hold exactly one graph");
  }
  return GraphmlReader(source, root, reading).read(graphs.front());
}

}  // namespace jsrin::xml
