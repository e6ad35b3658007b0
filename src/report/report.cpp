#include "jsrin/report.hpp"

#include "io/files.hpp"
#include "jsrin/error.hpp"
#include "report/failures_data.hpp"
#include "report/page_data.hpp"
#include "report/timeline_data.hpp"
#include "report_page_text.hpp"

namespace jsrin {
namespace {

/// So that no name can end the element that holds the data.
std::string without_markup(const std::string& text) {
  std::string result;
  result.reserve(text.size());
  for (const char letter : text) {
    if (letter == '<') {
      result += "\\u003c";
    } else {
      result += letter;
    }
  }
  return result;
}

std::string page_with_data(std::string_view text, const std::string& json) {
  constexpr std::string_view kMarker = "{{data}}";
  std::string page(text);
  return page.replace(page.find(kMarker), kMarker.size(), without_markup(json));
}

}  // namespace

std::string report_html(const Instance& instance, const std::vector<NamedPlan>& plans) {
  if (plans.empty()) {
    throw InputError("a report needs at least one plan");
  }
  return page_with_data(report::kPlanPage, report::page_data(instance, plans));
}

std::string report_html(const Timeline& timeline) {
  return page_with_data(report::kTimelinePage, report::timeline_data(timeline));
}

std::string report_html(const Failures& failures) {
  return page_with_data(report::kFailuresPage, report::failures_data(failures));
}

void write_report(const std::filesystem::path& file, const Instance& instance,
                  const std::vector<NamedPlan>& plans) {
  write_file(file, report_html(instance, plans));
}

}  // namespace jsrin
