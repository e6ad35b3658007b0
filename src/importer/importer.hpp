#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "importer/coverage.hpp"
#include "importer/documents.hpp"
#include "importer/idle_power.hpp"
#include "io/network/readers.hpp"
#include "io/tables/chain_table.hpp"
#include "io/tables/timed_readers.hpp"
#include "presets/preset.hpp"

namespace jsrin {

/// For any format but that of an instance.
Network read_network(const Source& source, FileFormat format, Reading& reading);

/// What the tables of an import say about time.
struct TimedTables {
  bool users_come_later = false;  ///< from a folder or by arrivals, so none need be drawn
  std::optional<Schedule> users;  ///< if so, the instance's users are that table's rows
  std::optional<PlaceChanges> nodes;
};

/// Takes one input through the steps that make it an instance. A timeline adds its own between
/// them.
class Importer {
 public:
  /// Without `timed`, a column of times is one that is passed over.
  explicit Importer(const ImportOptions& options, TimedTables* timed = nullptr);

  /// The steps, in their order. Ways in, settings and the finishing of chains are left to the
  /// caller.
  void read(const Input& input);
  void choose_slices();
  void fill_in();

  /// Links that are kept apart share their ends until all their figures are settled. Then this
  /// makes a valid network of them.
  void part_parallel_links(InstanceData& data) const;
  [[nodiscard]] bool has_parallel_links() const { return has_parallel_links_; }

  /// Refuses an instance in other units than the preset that would fill it in.
  void require_units_of_preset() const;

  InstanceData& data() { return network_.data; }
  Reading& reading() { return reading_; }
  Documents& documents() { return documents_; }
  [[nodiscard]] const Preset& preset() const { return preset_; }
  /// Null without the radio.
  [[nodiscard]] const std::shared_ptr<const Coverage>& coverage() const { return coverage_; }
  /// Those of the options that the radio has not taken.
  [[nodiscard]] const std::map<std::string, double>& settings() const { return settings_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool is_instance() const { return is_instance_; }
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  void ask_for_columns(std::optional<Sharing> sharing);
  void start_chains();
  void start_radio();
  void add_services();
  void place_clouds();
  /// From a folder's later files, or as arrivals that the preset draws.
  [[nodiscard]] bool other_users_come() const;
  void settle_clouds();
  void add_quotas();
  void note_own_max_delays();
  void amend_instance();
  void complete_network(const Input& input, const std::string& source);
  void read_nodes();
  void add_clouds_and_users();
  void draw_some_users();
  void fill_from_preset();

  const ImportOptions& options_;
  TimedTables* timed_;
  std::string name_;
  Preset preset_;
  Network network_;
  Reading reading_;
  Remarks& remarks_ = reading_.remarks;
  Documents documents_;
  std::optional<Document> quotas_;
  std::optional<Document> stages_;
  std::optional<ChainTable> chain_table_;  ///< of those
  std::map<std::string, double> settings_ = options_.set;
  std::shared_ptr<const Coverage> coverage_;
  IdlePower idle_power_{options_, preset_};
  std::vector<std::string> filled_;
  bool has_parallel_links_ = false;
  bool drew_users_ = false;
  bool is_instance_ = false;
  bool is_complete_ = false;  ///< an instance to which nothing is added
};

}  // namespace jsrin
