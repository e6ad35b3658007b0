#include "jsrin/report.hpp"

#include "io/files.hpp"
#include "jsrin/error.hpp"
#include "model/chains.hpp"
#include "report/failures_data.hpp"
#include "report/page_data.hpp"
#include "report/resource_data.hpp"
#include "report/scenarios_data.hpp"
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

std::string with_part(std::string_view text, std::string_view marker, std::string_view part) {
  std::string page(text);
  page.replace(page.find(marker), marker.size(), part);
  return page;
}

/// `resources_script` goes in only if the instance has something for it to show.
std::string page_with_data(std::string_view text, const Instance& instance,
                           std::string_view resources_script, const std::string& json) {
  const std::string_view script =
      report::shows_resources(instance.data()) ? resources_script : report::kNoResourcesScript;
  return with_part(with_part(text, report::kNoResourcesScript, script), "{{data}}",
                   without_markup(json));
}

}  // namespace

std::string report_html(const Instance& instance, const std::vector<NamedPlan>& plans) {
  if (plans.empty()) {
    throw InputError("a report needs at least one plan");
  }
  const std::string_view script =
      has_chains(instance.data()) ? report::kChainsScript : report::kNoChainsScript;
  return page_with_data(with_part(report::kPlanPage, report::kNoChainsScript, script), instance,
                        report::kPlanResourcesScript, report::page_data(instance, plans));
}

std::string report_html(const Timeline& timeline) {
  return page_with_data(report::kTimelinePage, timeline.network, report::kTimelineResourcesScript,
                        report::timeline_data(timeline));
}

std::string report_html(const Failures& failures) {
  return page_with_data(report::kFailuresPage, failures.instance, report::kFailuresResourcesScript,
                        report::failures_data(failures));
}

std::string report_html(const std::vector<PlannedScenario>& scenarios) {
  if (scenarios.size() < 2) {
    throw InputError("a comparison needs at least two scenarios");
  }
  return with_part(report::kScenariosPage, "{{data}}",
                   without_markup(report::scenarios_data(scenarios)));
}

void write_report(const std::filesystem::path& file, const Instance& instance,
                  const std::vector<NamedPlan>& plans) {
  write_file(file, report_html(instance, plans));
}

}  // namespace jsrin
