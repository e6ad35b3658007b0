#include "io/network/xml.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/network/entities.hpp"
#include "io/network/other_formats.hpp"
#include "io/network/readers.hpp"
#include "model/limits.hpp"

namespace jsrin::xml {
namespace {

class DepthCheck : public pugi::xml_tree_walker {
 public:
  explicit DepthCheck(const Source& source) : source_(source) {}

  bool for_each(pugi::xml_node& node) override {
    source_.require_depth(offset(node), static_cast<std::size_t>(depth()));
    return true;
  }

 private:
  const Source& source_;
};

/// pugixml would keep an unknown entity as text, and turn a number that is no character into bytes
/// that are not UTF-8.
void refuse_unknown_entities(const Source& source) {
  const std::string_view markup = source.text;
  for (std::size_t at = markup.find_first_of("&<"); at < markup.size();
       at = markup.find_first_of("&<", std::min(at, markup.size()) + 1)) {
    const std::string_view rest = markup.substr(at);
    if (rest.starts_with("<!--") || rest.starts_with("<![CDATA[")) {
      at = markup.find(rest.starts_with("<!--") ? "-->" : "]]>", at);
      continue;
    }
    const std::string_view entity = leading_entity(rest);
    if (entity.empty() ? rest.starts_with("&#") : entity_text(entity).empty()) {
      source.fail(at, fmt::format("the entity {} is not one that XML defines",
                                  in_quotes(entity.empty() ? "&#" : entity)));
    }
  }
}

void parse(const Source& source, pugi::xml_document& document) {
  const std::string_view markup = source.text;
  const auto tags = static_cast<std::size_t>(std::count(markup.begin(), markup.end(), '<'));
  source.require_room(0, "tags", tags, limits::kValues);
  const pugi::xml_parse_result result = document.load_buffer(
      markup.data(), markup.size(), pugi::parse_default | pugi::parse_doctype, pugi::encoding_utf8);
  if (!result) {
    source.fail(static_cast<std::size_t>(result.offset),
                "broken XML: " + lower_case(result.description()));
  }
  for (const pugi::xml_node node : document.children()) {
    // pugixml never expands a declared entity, so its uses would be misread as plain text.
    if (node.type() == pugi::node_doctype &&
        std::string_view(node.value()).find("<!ENTITY") != std::string_view::npos) {
      source.fail(offset(node), "the file declares XML entities, which are not expanded");
    }
    if (node.type() == pugi::node_element && node != document.document_element()) {
      source.fail(offset(node), "broken XML: there is a second root element");
    }
  }
  refuse_unknown_entities(source);
  DepthCheck depth_check(source);
  document.traverse(depth_check);
}

}  // namespace

std::string_view local_name(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node element : parent.children()) {
    if (local_name(element) == name) {
      found.push_back(element);
    }
  }
  return found;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node element) { return local_name(element) == name; });
}

std::string text(pugi::xml_node element) {
  std::string joined;
  for (const pugi::xml_node part : element.children()) {
    joined += part.value();
  }
  return std::string(trim(joined));
}

std::size_t offset(pugi::xml_node element) {
  return static_cast<std::size_t>(std::max<std::ptrdiff_t>(0, element.offset_debug()));
}

}  // namespace jsrin::xml

namespace jsrin {

Network read_xml_network(const Source& source, Reading& reading) {
  pugi::xml_document document;
  xml::parse(source, document);
  const pugi::xml_node root = document.document_element();
  if (xml::local_name(root) == "graphml") {
    return xml::read_graphml(source, root, reading);
  }
  if (xml::local_name(root) == "network") {
    return xml::read_sndlib(source, root, reading);
  }
  source.fail(xml::offset(root),
              fmt::format("the root element is {}, so this is neither GraphML nor SNDlib; {}",
                          in_quotes(root.name()), advice_on_xml(xml::local_name(root))));
}

}  // namespace jsrin
