#include "study_arguments.hpp"

#include <type_traits>

#include "io/files.hpp"
#include "io/plan_folder.hpp"
#include "process.hpp"

namespace jsrin::cli {

void StudyArguments::define(Command& command, const std::string& output_name,
                            const std::string& output_help) {
  command.required("NETWORK", "", network, "An instance or a network file; - reads standard input");
  command.option("-o,--output", output_name, output,
                 output_help + "; - prints it in place of the summary");
  command.option("--plans", "FOLDER", plans, "Also write N.instance.json and N.plan.json here");
  command.flag("--progress", progress, "Show progress even when not on a terminal");
}

void StudyArguments::prepare(SolveOptions& options,
                             const std::vector<std::filesystem::path>& other_inputs) {
  require_outputs({output, report}, network, import, other_inputs);
  if (plans) {
    require_output_folder(*plans, is_name_of_row_plan, {output, report}, network, import,
                          other_inputs);
  }
  import.seed = options.seed;
  options.should_stop = interrupted;
}

bool StudyArguments::shows_progress() const {
  return progress || stderr_is_terminal();
}

void StudyArguments::save_plan(std::size_t row, const Instance& instance, const Plan& plan) const {
  if (plans) {
    write_row_plan(*plans, row, instance, plan);
  }
}

void StudyArguments::save_output(const std::string& text, const std::string& name) const {
  if (output) {
    write_or_rescue(*output, "result", name,
                    [&](const std::filesystem::path& file) { write_file(file, text); });
  }
}

template <class Study>
int StudyArguments::finish(const Attempt<Study>& attempt, const std::string& name) const {
  const Study& study = attempt.study;
  clear_progress();
  if (attempt.error) {
    try {
      std::rethrow_exception(attempt.error);
    } catch (const InputError& error) {
      if (study.rows.empty()) {
        throw;
      }
      rescue(error, "table so far", name + ".csv",
             [&](const std::filesystem::path& file) { write_file(file, to_csv(study)); });
    }
  }
  const auto save_table = [&] { save_output(to_csv(study), name + ".csv"); };
  const auto save_report = [&] {
    // Failures have the plan before them to show, but a timeline has only its rows.
    if (report && (std::is_same_v<Study, Failures> || !study.rows.empty())) {
      const std::string page = report_html(study);
      write_or_rescue(*report, "report", name + ".html",
                      [&](const std::filesystem::path& file) { write_file(file, page); });
    }
  };
  const auto show_summary = [&] {
    print_summary({output, report}, [&] { return summarize(study); });
  };
  write_each({save_table, save_report, show_summary});
  return interrupted() ? kInterrupted : kDone;
}

template int StudyArguments::finish(const Attempt<Timeline>&, const std::string&) const;
template int StudyArguments::finish(const Attempt<Failures>&, const std::string&) const;

}  // namespace jsrin::cli
