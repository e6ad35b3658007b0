#include <fmt/format.h>

#include <algorithm>

#include "io/network/graph_builder.hpp"
#include "io/network/numbers.hpp"
#include "io/network/readers.hpp"
#include "io/unfilled.hpp"

namespace jsrin {
namespace {

/// The file is a row of sections, NAME ( ... ), made of words and round brackets.
class SndlibParser {
 public:
  SndlibParser(const Source& source, Reading& reading)
      : source_(source), text_(source.text), builder_(source, "SNDlib text", reading) {}

  Network parse() {
    builder_.network().rate_unit.clear();
    if (peek().starts_with('?')) {
      take_line();
    }
    while (!peek().empty()) {
      const std::string section = word("the name of a section");
      expect("(");
      if (section == "META") {
        read_meta();
      } else if (section == "NODES") {
        read_entries(&SndlibParser::read_node);
      } else if (section == "LINKS") {
        read_entries(&SndlibParser::read_link);
      } else if (section == "DEMANDS") {
        read_entries(&SndlibParser::read_demand);
      } else if (section == "ADMISSIBLE_PATHS") {
        skip_to_closing_bracket();  // only paths to a cloud can be prescribed
      } else {
        source_.fail(position_, "unknown section " + in_quotes(section));
      }
    }
    builder_.take_positions_as_degrees();
    return builder_.finish();
  }

 private:
  /// The next word or bracket; empty at the end of the text.
  std::string_view peek() {
    position_ = skip_blanks_and_comments(text_, position_);
    const std::string_view rest = text_.substr(position_);
    return rest.substr(0, std::max<std::size_t>(1, rest.find_first_of(" \t\n()")));
  }

  bool accept(std::string_view token) {
    const bool found = peek() == token;
    position_ += found ? token.size() : 0;
    return found;
  }

  [[noreturn]] void fail_expecting(std::string_view wanted) {
    const std::string found = peek().empty() ? "the end of the file" : in_quotes(peek());
    source_.fail(position_, fmt::format("expected {}, found {}", wanted, found));
  }

  void expect(std::string_view token) {
    if (!accept(token)) {
      fail_expecting(in_quotes(token));
    }
  }

  std::string word(std::string_view meaning) {
    const std::string_view token = peek();
    if (token.empty() || token == "(" || token == ")") {
      fail_expecting(meaning);
    }
    position_ += token.size();
    return std::string(token);
  }

  double number(std::string_view meaning) {
    const auto value =
        !peek().empty() && is_missing_figure(peek()) ? kUnfilled : parse_number(peek());
    if (!value) {
      fail_expecting(fmt::format("a number ({})", meaning));
    }
    position_ += peek().size();
    return *value;
  }

  std::string_view take_line() {
    const std::string_view line = rest_of_line(text_, position_);
    position_ += line.size();
    return line;
  }

  void skip_to_closing_bracket() {
    for (std::size_t depth = 1; depth > 0;) {
      source_.require_depth(position_, depth);
      if (accept("(")) {
        ++depth;
      } else if (accept(")")) {
        --depth;
      } else {
        word("\")\"");
      }
    }
  }

  /// Each line is "name = free text", and the text may hold brackets.
  void read_meta() {
    while (!accept(")")) {
      if (peek().empty()) {
        fail_expecting("\")\"");
      }
      const std::string_view line = take_line();
      const std::size_t equals = line.find('=');
      const std::string_view name = trim(line.substr(0, equals));
      if (equals != std::string_view::npos && (name == "unit" || name == "time")) {
        Network& network = builder_.network();
        (name == "unit" ? network.rate_unit : network.time) = trim(line.substr(equals + 1));
      }
    }
  }

  void read_entries(void (SndlibParser::*read_entry)(std::size_t)) {
    while (!accept(")")) {
      (this->*read_entry)(position_);
    }
  }

  void read_node(std::size_t offset) {
    Node& node = builder_.add_node(word("a node or \")\""), offset);
    if (accept("(")) {
      const double x = number("longitude");
      set_position(node, x, number("latitude"));
      expect(")");
    }
  }

  Link read_ends() {
    expect("(");
    std::string from = word("the source node");
    std::string to = word("the target node");
    expect(")");
    return unfilled_link(std::move(from), std::move(to));
  }

  void read_link(std::size_t offset) {
    word("a link or \")\"");
    ListedLink listed{.link = read_ends(), .offset = offset};
    const double installed = number("installed capacity");
    for (const char* cost : {"capacity cost", "routing cost", "setup cost"}) {
      number(cost);
    }
    expect("(");
    while (!accept(")")) {
      number("module capacity or cost");
    }
    builder_.add_installed_link(std::move(listed), installed);
  }

  void read_demand(std::size_t offset) {
    std::string id = word("a demand or \")\"");
    Link ends = read_ends();
    number("routing unit");
    const double value = number("demand value");
    if (!accept("UNLIMITED")) {
      number("longest path");
    }
    builder_.add_demand(std::move(id), std::move(ends.from), std::move(ends.to), value, offset);
  }

  const Source& source_;
  std::string_view text_;
  std::size_t position_ = 0;
  GraphBuilder builder_;
};

}  // namespace

Network read_sndlib_text(const Source& source, Reading& reading) {
  return SndlibParser(source, reading).parse();
}

}  // namespace jsrin
