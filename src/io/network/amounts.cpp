#include "io/network/amounts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/units.hpp"
#include "model/limits.hpp"

namespace jsrin {
namespace {

struct ListedAmount {
  std::string kind;
  std::string text;
};

std::string without_separators(std::string_view text) {
  const std::size_t last = text.find_last_not_of(" ,;|\n");
  return std::string(trim(text.substr(0, last + 1)));
}

/// In " 0,5; memory", where the name of the next kind starts.
std::size_t start_of_next_kind(std::string_view between) {
  const std::size_t mark = between.find_last_of(",;|\n");
  const bool is_decimal =
      mark + 1 < between.size() && between[mark + 1] >= '0' && between[mark + 1] <= '9';
  return (mark == std::string_view::npos || is_decimal ? between.rfind(' ') : mark) + 1;
}

std::vector<ListedAmount> listed_amounts(const Record& record) {
  std::string text = record.text(Key::amounts);
  std::erase_if(text, [](char letter) {
    return std::string_view("{}\"'").find(letter) != std::string_view::npos;
  });
  std::vector<ListedAmount> listed;
  std::string_view rest = is_missing_figure(trim(text)) ? "" : trim(text);
  while (!rest.empty()) {
    const std::size_t equals = std::min(rest.find_first_of("=:"), rest.size());
    const std::string_view kind = trim(rest.substr(0, equals));
    rest = rest.substr(std::min(equals + 1, rest.size()));
    const std::size_t next = rest.find_first_of("=:");
    const std::size_t end = next == std::string_view::npos
                                ? rest.size()
                                : start_of_next_kind(trim(rest.substr(0, next)));
    rest = trim(rest);
    listed.push_back({std::string(kind), without_separators(rest.substr(0, end))});
    rest = rest.substr(std::min(end, rest.size()));
    if (plain_name(kind).empty() || listed.back().text.empty()) {
      record.fail(Key::amounts, "expected kinds with amounts, as in gpu=1; memory=4, found " +
                                    in_quotes(record.text(Key::amounts)));
    }
  }
  return listed;
}

/// What a node has and what a stage needs are compared as numbers, so their units must agree.
double factor_of_amount(Record& record, const std::string& kind, std::string_view unit) {
  if (unit.empty() || unit == "%") {
    return 1;
  }
  const auto gigabytes = gigabytes_in(unit);
  const std::string own = gigabytes ? "GB" : lower_case(unit);
  const std::string& first = record.reading().unit_by_kind.try_emplace(kind, own).first->second;
  if (first != own) {
    record.fail(fmt::format("{}: cannot convert {} to {}, which other figures of this kind are in",
                            printable(kind), in_quotes(unit), in_quotes(first)));
  }
  return gigabytes.value_or(1);
}

double read_amount(Record& record, const std::string& kind, Record::Cell cell) {
  const std::string word = lower_case(cell.text);
  if (word == "yes" || word == "true" || word == "no" || word == "false") {
    cell.text = word == "yes" || word == "true" ? "1" : "0";
  }
  std::string unit = cell.column->name.unit;
  // Any other text after a number, as in "2 x A100", is refused.
  if (const auto figure = read_written_figure(cell.text); figure && gigabytes_in(figure->unit)) {
    unit = figure->unit;
    cell.text = std::string(trim(cell.text.substr(0, cell.text.rfind(unit))));
  }
  const double amount = record.figure_in(std::move(cell));
  const double factor = factor_of_amount(record, kind, unit);
  return factor == 1 ? amount : without_noise(amount * factor);
}

}  // namespace

std::vector<Amount> read_record_amounts(Record& record) {
  std::vector<Amount> amounts;
  const auto add = [&](const std::string& kind, const Record::Cell& cell) {
    const Amount read{kind, read_amount(record, kind, cell)};
    const auto earlier = std::ranges::find(amounts, kind, &Amount::kind);
    if (earlier != amounts.end() && earlier->amount != read.amount) {
      record.fail(fmt::format("{}: it is given twice, as {:g} and as {:g}; keep one",
                              printable(kind), earlier->amount, read.amount));
    }
    set_amount(amounts, read);
  };
  for (const Record::Cell& cell : record.amounts()) {
    add(cell.column->name.amount, cell);
  }
  if (record.text(Key::amounts).empty()) {
    return amounts;
  }
  Naming& naming = record.reading().naming;
  for (const ListedAmount& listed : listed_amounts(record)) {
    add(naming.ask_for_amount(listed.kind), {record.column(Key::amounts), listed.text});
    if (naming.amounts().all().size() > limits::kKinds + KindNames::usual().all().size()) {
      record.fail(fmt::format("more kinds than the limit of {}", limits::kKinds));
    }
  }
  return amounts;
}

void set_amount(std::vector<Amount>& amounts, const Amount& amount) {
  const auto known = std::ranges::find(amounts, amount.kind, &Amount::kind);
  (known == amounts.end() ? amounts.emplace_back() : *known) = amount;
}

}  // namespace jsrin
