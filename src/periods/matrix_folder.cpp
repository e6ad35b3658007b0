#include "periods/matrix_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <unordered_set>
#include <utility>

#include "importer/rates.hpp"
#include "io/units.hpp"
#include "jsrin/error.hpp"
#include "periods/file_times.hpp"
#include "presets/fill.hpp"

namespace jsrin {
namespace {

namespace fs = std::filesystem;

struct TimedFile {
  fs::path path;
  std::optional<FileTime> time;
  std::string damage;  ///< why the time that it may state could not be read
};

Document open_matrix(const fs::path& file, Reading& reading) {
  const ImportOptions none;
  return Documents(none, reading).open({file}, ItemKind::user);
}

/// A table may hold anything, so only its reader judges it.
std::optional<FileFormat> sndlib_format(const Document& document) {
  if (document.is_sheet) {
    return std::nullopt;
  }
  const FileFormat format = detect_format(document.source());
  return format == FileFormat::xml || format == FileFormat::sndlib_text ? std::optional(format)
                                                                        : std::nullopt;
}

TimedFile with_its_time(const fs::path& file) {
  const auto named = time_in_name(file.filename().string());
  if (named && named->kind == TimeKind::date) {
    return {file, named};
  }
  try {
    Reading reading;
    const Document document = open_matrix(file, reading);
    const auto format = sndlib_format(document);
    const auto stated =
        time_in_name(format ? read_network(document.source(), *format, reading).time : "");
    return {file, stated && stated->kind == TimeKind::date ? stated : named};
  } catch (const InputError& error) {
    return {file, named, error.what()};
  }
}

/// A file that cannot be read hides its time, so its ending tells whether it is one of the series.
void refuse_damaged(const std::vector<TimedFile>& files, TimeKind kind) {
  std::set<fs::path> endings;
  bool all_damaged = true;
  for (const TimedFile& file : files) {
    all_damaged = all_damaged && !file.damage.empty();
    if (file.time && file.time->kind == kind) {
      endings.insert(file.path.extension());
    }
  }
  for (const TimedFile& file : files) {
    const bool in_series = file.time && file.time->kind == kind;  // read later, if it is needed
    if (!in_series && !file.damage.empty() &&
        (all_damaged || endings.contains(file.path.extension()))) {
      throw InputError(file.damage + "; mend the file, or take it out of the folder");
    }
  }
}

/// Takes numbers such as 0800, 0830 and 0945 for clock times if all can be, and either they have
/// four digits and run past an hour, which a count cannot do, or only as such are they evenly
/// spaced.
void read_numbers_as_clock(std::vector<TimedFile>& files) {
  std::vector<double> numbers;
  std::vector<double> clock;
  bool have_four_digits = true;
  for (const TimedFile& file : files) {
    if (file.time && file.time->kind == TimeKind::number) {
      const auto time = read_written_time(fmt::format(
          "{:02.0f}:{:02.0f}", std::floor(file.time->time / 100), std::fmod(file.time->time, 100)));
      if (!time) {
        return;
      }
      have_four_digits = have_four_digits && file.time->digits == 4;
      numbers.push_back(file.time->time);
      clock.push_back(time->day_first);
    }
  }
  const auto is_even = [](std::vector<double> times) {
    std::sort(times.begin(), times.end());
    std::adjacent_difference(times.begin(), times.end(), times.begin());
    return times.size() < 3 || std::equal(times.begin() + 2, times.end(), times.begin() + 1);
  };
  const bool past_an_hour = std::any_of(clock.begin(), clock.end(), [&](double time) {
    return std::floor(time / kHour) != std::floor(clock.front() / kHour);
  });
  const bool within_a_day =
      std::all_of(clock.begin(), clock.end(), [](double time) { return time <= kDay; });
  if ((have_four_digits && past_an_hour && within_a_day) || (!is_even(numbers) && is_even(clock))) {
    auto next = clock.begin();
    for (TimedFile& file : files) {
      if (file.time && file.time->kind == TimeKind::number) {
        file.time = FileTime{TimeKind::clock, *next++};
      }
    }
  }
}

/// Without what systems and spreadsheets leave behind, whose names start with "." or "~$".
std::vector<TimedFile> files_in(const fs::path& folder) {
  std::vector<TimedFile> files;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    const std::string name = entry->path().filename().string();
    std::error_code ignored;
    if (entry->is_regular_file(ignored) && !name.starts_with('.') && !name.starts_with("~$")) {
      files.push_back(with_its_time(entry->path()));
    }
  }
  if (error) {
    throw InputError(
        fmt::format("{}: cannot list the folder: {}", folder.string(), error.message()));
  }
  read_numbers_as_clock(files);
  std::sort(files.begin(), files.end(), [](const TimedFile& one, const TimedFile& other) {
    const double first = one.time.value_or(FileTime()).time;
    const double second = other.time.value_or(FileTime()).time;
    return first != second ? first < second : one.path < other.path;
  });
  return files;
}

}  // namespace

MatrixFolder::MatrixFolder(const fs::path& folder, std::optional<Duration> step, Importer& importer)
    : network_{.nodes = importer.data().nodes},
      names_(network_.nodes),
      preset_(importer.preset()),
      reading_{importer.reading().units, importer.reading().naming} {
  preset_.units = reading_.units;
  reading_.note_real_names(importer.data());
  reading_.max_delay_by_slice = importer.reading().max_delay_by_slice;
  reading_.chains = importer.reading().chains;
  reading_.most_on_a_node = importer.reading().most_on_a_node;
  reading_.equipment = importer.reading().equipment;
  reading_.unit_by_kind = importer.reading().unit_by_kind;
  list_files(folder, importer.reading().remarks);
  if (moments_.kind == TimeKind::number && step && step->in_seconds) {
    moments_.kind = TimeKind::elapsed;
    for (std::size_t file = 0; file < files_.size(); ++file) {
      moments_.times[file] = without_noise(static_cast<double>(file) * step->length);
    }
  }
}

void MatrixFolder::list_files(const fs::path& folder, Remarks& remarks) {
  moments_.source = folder.string();
  std::vector<TimedFile> files = files_in(folder);
  for (const TimedFile& file : files) {
    moments_.kind = std::max(moments_.kind, file.time.value_or(FileTime()).kind);
  }
  refuse_damaged(files, moments_.kind);
  const auto name_of = [](const fs::path& file) { return in_quotes(file.filename().string()); };
  std::vector<std::string> others;
  for (TimedFile& file : files) {
    if (!file.time || file.time->kind != moments_.kind) {
      others.push_back(name_of(file.path));
    } else if (!files_.empty() && file.time->time == moments_.times.back()) {
      throw InputError(fmt::format(
          "{}: {} and {} are both for the time {}; name files as in tm-20260303-0800.csv",
          moments_.source, name_of(files_.back()), name_of(file.path),
          shown_time(moments_.kind, file.time->time)));
    } else {
      moments_.times.push_back(file.time->time);
      files_.push_back(std::move(file.path));
    }
  }
  if (files_.empty()) {
    throw InputError(fmt::format(
        "{}: no file has a time or a number in its name, as in tm-20260303-0800.csv or tm-1.csv{}",
        moments_.source, others.empty() ? "" : "; there are " + a_few_of(others)));
  }
  if (!others.empty()) {
    remarks.warnings.push_back(fmt::format("{}: passed over {} without a time like the others': {}",
                                           moments_.source, counted(others.size(), "file"),
                                           a_few_of(others)));
  }
  moments_.first_place = name_of(files_.front());
  moments_.last_place = name_of(files_.back());
}

std::vector<User> MatrixFolder::users_of_sndlib(const Source& source, FileFormat format,
                                                Reading& reading) {
  Network network = read_network(source, format, reading);
  if (network.demands.empty()) {
    return {};
  }
  const double scale = users_from_demands(network, preset_, reading.remarks, scale_);
  scale_ = scale_.value_or(scale);
  for (User& user : network.data.users) {
    const auto id_of = [&](const std::string& name) {
      const auto node = names_.find(name);
      if (!node) {
        throw InputError(fmt::format("{}: the demand {}: in the network, {}", source.name,
                                     in_quotes(user.id), names_.why_not(name)));
      }
      return network_.nodes[*node].id;
    };
    user.node = id_of(user.node);
    if (user.to) {
      user.to = id_of(*user.to);
    }
  }
  return std::move(network.data.users);
}

std::vector<User> MatrixFolder::read(std::size_t file, InstanceData& data, Reading& reading) {
  const Document document = open_matrix(files_[file], reading);
  if (const auto format = sndlib_format(document)) {
    return users_of_sndlib(document.source(), *format, reading);
  }
  read_user_snapshot(document.source(), data, reading);
  return std::move(data.users);
}

void MatrixFolder::survey(double end, Importer& importer) {
  constexpr std::size_t kFilesWarnedOf = 2;
  InstanceData& data = importer.data();
  Remarks& remarks = importer.reading().remarks;
  const bool slices_are_given = !data.slices.empty();
  network_.slices = data.slices;
  data.users.clear();
  std::unordered_set<std::string> slices;
  std::size_t with_warnings = 0;
  std::vector<std::string> empty;
  const std::size_t count = last_before(moments_.times, {end, end}) + 1;
  loads_.resize(files_.size());
  for (std::size_t file = 0; file < count; ++file) {
    Reading reading = reading_;
    std::vector<User> users = read(file, network_, reading);
    for (const User& user : users) {
      loads_[file].add({1, rough_work(user)}, 1);
    }
    if (users.empty()) {
      empty.push_back(in_quotes(files_[file].filename().string()));
    }
    if (file == 0) {
      importer.reading().naming = reading.naming;  // it now knows the names that the files have
    }
    if (data.users.empty() && !users.empty()) {
      data.users = std::move(users);
      remarks.figures.insert(remarks.figures.end(), reading.remarks.figures.begin(),
                             reading.remarks.figures.end());
      for (const std::string& choice : reading.remarks.choices) {
        remarks.choices.push_back("in the first matrix, " + choice);
      }
    }
    const std::vector<std::string>& warnings = reading.remarks.warnings;
    if (!warnings.empty() && ++with_warnings <= kFilesWarnedOf) {
      remarks.warnings.insert(remarks.warnings.end(), warnings.begin(), warnings.end());
    }
    if (!slices_are_given) {
      for (Slice& slice : std::exchange(network_.slices, {})) {
        if (slices.insert(slice.id).second) {
          data.slices.push_back(std::move(slice));
        }
      }
    }
  }
  if (with_warnings > kFilesWarnedOf) {
    remarks.warnings.push_back(fmt::format("{}: left out the warnings about {}", moments_.source,
                                           counted(with_warnings - kFilesWarnedOf, "more file")));
  }
  if (!empty.empty()) {
    remarks.warnings.push_back(fmt::format(
        "{}: {} of {} {} no demand, so there are no users then: {}. If that is a gap in the "
        "measurements, take {} out, and the matrix before holds on",
        moments_.source, empty.size(), counted(count, "file"), empty.size() == 1 ? "has" : "have",
        a_few_of(empty), empty.size() == 1 ? "it" : "them"));
  }
  remarks.files.push_back(
      fmt::format("{}: read {} of users", moments_.source, counted(count, "file")));
}

std::vector<User> MatrixFolder::users(Interval period) {
  if (period.end <= moments_.times.front()) {
    return {};
  }
  const std::size_t file = last_before(moments_.times, period);
  if (file != last_file_) {
    last_file_.reset();
    last_users_ = std::vector<User>();
    Reading reading = reading_;
    last_users_ = read(file, network_, reading);
    for (User& user : last_users_) {
      if (user.slice.empty()) {
        user.slice = network_.slices[stream_of(user.id) % network_.slices.size()].id;
      }
    }
    last_file_ = file;
  }
  return last_users_;
}

std::vector<double> MatrixFolder::rough_loads(const std::vector<Interval>& periods) const {
  std::vector<double> loads;
  loads.reserve(periods.size());
  for (const Interval& period : periods) {
    loads.push_back(loads_[last_before(moments_.times, period)].work);
  }
  return loads;
}

}  // namespace jsrin
