#include <fmt/format.h>

#include <algorithm>

#include "io/network/entities.hpp"
#include "io/network/graph_builder.hpp"
#include "io/network/readers.hpp"
#include "model/limits.hpp"

namespace jsrin {
namespace {

/// GML is a list of keys, each with a word, a string or another list. A list becomes an object
/// whose keys may repeat, and everything else a string.
class GmlParser {
 public:
  explicit GmlParser(const Source& source) : source_(source), text_(source.text) {}

  Json parse_list(std::size_t depth = 0) {
    Json list{.kind = Json::Kind::object, .offset = position_};
    source_.require_depth(position_, depth);
    while (skip_blanks() && text_[position_] != ']') {
      list.items.push_back(parse_pair(depth));
    }
    const bool closed = position_ < text_.size();
    if (closed != (depth > 0)) {
      source_.fail(closed ? position_ : list.offset,
                   closed ? "this \"]\" closes nothing" : "this \"[\" is never closed");
    }
    ++position_;
    return list;
  }

 private:
  /// False at the end of the text.
  bool skip_blanks() {
    position_ = skip_blanks_and_comments(text_, position_);
    return position_ < text_.size();
  }

  std::string_view word() {
    const std::size_t start = position_;
    position_ = std::min(text_.find_first_of(" \t\n[]\"", start), text_.size());
    return text_.substr(start, position_ - start);
  }

  Json parse_pair(std::size_t depth) {
    const std::size_t start = position_;
    source_.require_room(start, "values", values_++, limits::kValues);
    const std::string_view written = word();
    const std::string key = lower_case(written);
    if (key.empty() || !((key[0] >= 'a' && key[0] <= 'z') || key[0] == '_')) {
      source_.fail(start, "expected a key, found " + in_quotes(rest_of_line(text_, start)));
    }
    if (!skip_blanks() || text_[position_] == ']') {
      source_.fail(start, fmt::format("the key {} has no value", in_quotes(key)));
    }
    Json value{.kind = Json::Kind::string, .offset = start};
    if (text_[position_] == '[') {
      ++position_;
      value = parse_list(depth + 1);
    } else if (text_[position_] == '"') {
      value.text = quoted_string();
    } else {
      value.text = word();
    }
    // Warnings name the attributes of nodes and edges as the file spells them.
    const bool is_attribute = depth == 2 && key != "graphics" && key != "id";
    value.key = is_attribute ? written : key;
    return value;
  }

  std::string quoted_string() {
    const std::size_t start = position_ + 1;
    const std::size_t end = text_.find('"', start);
    // A quote with a word glued to it opens the next string, so this one lacks its own.
    if (end == std::string_view::npos ||
        text_.substr(end + 1, 1).find_first_not_of(" \t\n]#") == 0) {
      source_.fail(position_, "this string is never closed, or has a quote inside it");
    }
    position_ = end + 1;
    return without_entities(text_.substr(start, end - start));
  }

  const Source& source_;
  std::string_view text_;
  std::size_t position_ = 0;
  std::size_t values_ = 0;
};

/// NetworkX writes a list by repeating its key.
std::vector<std::optional<double>> drawn_position(const Json& attributes) {
  std::vector<std::optional<double>> position;
  const Json* graphics = attributes.find("graphics");
  if (graphics != nullptr && graphics->find("x") != nullptr && graphics->find("y") != nullptr) {
    return {parse_number(graphics->find("x")->text), parse_number(graphics->find("y")->text)};
  }
  for (const Json& attribute : attributes.items) {
    if (attribute.key == "pos") {
      position.push_back(parse_number(attribute.text));
    }
  }
  return position;
}

void read_gml_node(const Json& attributes, GraphBuilder& builder) {
  Node& node = builder.read_node(attributes);
  if (const auto position = drawn_position(attributes); position.size() >= 2 && !node.x) {
    node.x = position[0];
    node.y = position[1];
  }
  if (const Json* group = attributes.find("isGroup"); group != nullptr && group->text == "1") {
    builder.mark_as_group();
  }
}

/// yEd calls every graph directed, and shows a link's direction by its arrowheads.
void read_gml_arrowheads(const Json& graphics, GraphBuilder& builder) {
  const auto has_head = [&](std::string_view key, std::string_view end) {
    const Json* own = graphics.find(key);
    const Json* either = graphics.find("arrow");
    return (own != nullptr && own->text != "none") ||
           (either != nullptr && (either->text == end || either->text == "both"));
  };
  builder.set_arrowheads(has_head("sourcearrow", "first"), has_head("targetarrow", "last"));
}

}  // namespace

Network read_gml(const Source& source, Reading& reading) {
  const Json file = GmlParser(source).parse_list();
  const Json* graph = file.find("graph");
  if (graph == nullptr) {
    source.fail(0, "there is no \"graph [\" in the file");
  }
  for (const Json& item : file.items) {
    if (item.key == "graph" && &item != graph) {
      source.fail(item.offset, "there is a second graph; keep one to a file");
    }
  }
  GraphBuilder builder(source, "GML", reading);
  builder.read_graph_attributes(*graph);
  const Json* directed = graph->find("directed");
  const Json* creator = file.find("creator");
  const bool by_yed = creator != nullptr && creator->text.starts_with("yFiles");
  for (const Json& item : graph->items) {
    if (item.key == "node") {
      read_gml_node(item, builder);
    } else if (item.key == "edge") {
      builder.read_edge(item, directed != nullptr && directed->text == "1");
      if (const Json* graphics = item.find("graphics"); by_yed && graphics != nullptr) {
        read_gml_arrowheads(*graphics, builder);
      }
    }
  }
  return builder.finish();
}

}  // namespace jsrin
