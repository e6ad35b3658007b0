#include <fmt/format.h>

#include <algorithm>

#include "experiment/journal.hpp"
#include "experiment/row.hpp"
#include "experiment/summary.hpp"
#include "io/files.hpp"
#include "jsrin/error.hpp"
#include "jsrin/sweep.hpp"

namespace jsrin {
namespace {

/// Each new one has the file written again.
constexpr std::ptrdiff_t kMostOwnMeasures = 100;

bool has_too_many_measures(const experiment::Columns& columns) {
  return std::ranges::count_if(columns.further, experiment::is_identifier) > kMostOwnMeasures;
}

std::string_view first_line(std::string_view text) {
  return text.substr(0, text.find_first_of("\r\n"));
}

std::string header_complaint(std::string_view found) {
  if (found.starts_with("run,") && found.ends_with(",format,spec")) {
    return "the spec has changed since these results were written; restore it, or write to "
           "another file";
  }
  return "this is not the header of a sweep's results; write to another file, or, if a "
         "spreadsheet saved this one, save it as UTF-8 with commas and its columns unchanged";
}

}  // namespace

struct SweepResults::State {
  Sweep sweep;
  std::filesystem::path file;
  std::optional<experiment::Journal> journal;
  SummaryOptions options;
  experiment::Columns columns;
  experiment::Rows rows;
  std::size_t failures = 0;

  State(Sweep whole, std::filesystem::path path, SummaryOptions chosen)
      : sweep(std::move(whole)), file(std::move(path)), options(std::move(chosen)) {
    experiment::method_compared_with(sweep.state().spec, options);
    journal.emplace(file);
  }

  [[nodiscard]] experiment::Summary summary() const {
    return {sweep.state().spec, columns, rows, options};
  }

  [[nodiscard]] const experiment::Journal& open_journal() const {
    if (!journal) {
      throw InputError(file.string() + ": these results are finished");
    }
    return *journal;
  }

  void keep(experiment::Row row) {
    failures += row.succeeded() ? 0 : 1;
    rows[row.run] = std::move(row);
  }

  /// Reads the rows, and returns the size of the part that was written whole.
  std::size_t read(std::string_view bytes) {
    constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
    const Source source{file.native(), bytes};
    std::size_t offset = bytes.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
    const std::string_view found = first_line(bytes.substr(offset));
    const auto given = experiment::parse_header(sweep.state().spec, found);
    if (!given) {
      source.fail(0, header_complaint(found));
    }
    columns = *given;
    offset += found.size();
    while ((offset = bytes.find_first_not_of("\r\n, ", offset)) != std::string_view::npos) {
      const std::string_view line = first_line(bytes.substr(offset));
      if (offset + line.size() == bytes.size() && !line.ends_with(sweep.state().fingerprint)) {
        return offset;
      }
      try {
        experiment::Row row = experiment::parse_row(sweep.state(), trim(line), columns);
        if (rows.contains(row.run)) {
          throw InputError(fmt::format("a second row for run {}", row.run));
        }
        keep(std::move(row));
      } catch (const InputError& error) {
        source.fail(offset, error.what());
      }
      offset += line.size();
    }
    return bytes.size();
  }

  /// Whether a kill may have left so much of a header, of any version.
  [[nodiscard]] bool is_torn_header(std::string_view bytes) const {
    const std::string oldest = experiment::header_line(sweep.state().spec, {.version = 1});
    const std::string_view common = std::string_view(oldest).substr(0, oldest.rfind("message"));
    return first_line(bytes) == bytes && (common.starts_with(bytes) || bytes.starts_with(common));
  }

  void resume() {
    const std::string bytes = read_bytes(file);
    const std::size_t whole = is_torn_header(bytes) ? 0 : read(bytes);
    if (rows.empty()) {
      columns = {};
      open_journal().cut_to(0);
      open_journal().append(experiment::header_line(sweep.state().spec));
      return;
    }
    open_journal().cut_to(whole);
    if (bytes[whole - 1] != '\n') {
      open_journal().append("\n");
    }
  }

  /// Replaces the file, whole or not at all, by the rows in order. That ends the journal.
  void write_anew(experiment::Columns chosen) {
    OutputFile sorted(file);
    sorted.write(experiment::header_line(sweep.state().spec, chosen));
    for (const auto& [run, row] : rows) {
      sorted.write(experiment::row_line(sweep.state(), row, chosen));
    }
    sorted.commit();
    columns = std::move(chosen);
    journal.reset();
  }

  void add(experiment::Row row) {
    std::ignore = open_journal();
    if (experiment::Columns wider = columns.widened_for(row); has_too_many_measures(wider)) {
      row = {.run = row.run,
             .status = "failed",
             .message = fmt::format("the sweep's functions return more than {} different measures",
                                    kMostOwnMeasures)};
    } else if (wider.further.size() > columns.further.size()) {
      write_anew(std::move(wider));
      journal.emplace(file);
    }
    open_journal().append(experiment::row_line(sweep.state(), row, columns));
    keep(std::move(row));
  }
};

SweepResults::SweepResults(const Sweep& sweep, const std::filesystem::path& file,
                           SummaryOptions summary)
    : state_(std::make_unique<State>(sweep, file, std::move(summary))) {
  state_->resume();
}

SweepResults::~SweepResults() = default;

std::vector<std::size_t> SweepResults::pending() const {
  std::vector<std::size_t> runs;
  for (std::size_t run = 0; run < state_->sweep.size(); ++run) {
    if (!state_->rows.contains(run)) {
      runs.push_back(run);
    }
  }
  return runs;
}

void SweepResults::add(std::string_view row) {
  if (row.empty()) {
    return;
  }
  experiment::Row parsed = experiment::parse_row(state_->sweep.state(), trim(row));
  if (!state_->rows.contains(parsed.run)) {
    state_->add(std::move(parsed));
  }
}

std::size_t SweepResults::failures() const {
  return state_->failures;
}

std::string SweepResults::summary() const {
  return experiment::summary_table(state_->summary());
}

std::string SweepResults::latex() const {
  return experiment::summary_latex(state_->summary());
}

void SweepResults::finish() {
  if (!state_->journal) {
    return;
  }
  write_file(summary_file(state_->file), experiment::summary_csv(state_->summary()));
  state_->write_anew(state_->columns);
}

std::filesystem::path summary_file(const std::filesystem::path& results) {
  std::filesystem::path file = results;
  return file.extension() == ".csv" ? file.replace_extension(".summary.csv")
                                    : file += ".summary.csv";
}

}  // namespace jsrin
