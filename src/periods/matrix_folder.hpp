#pragma once

#include <filesystem>
#include <vector>

#include "importer/importer.hpp"
#include "io/network/node_names.hpp"
#include "periods/demand.hpp"

namespace jsrin {

/// A folder with one traffic matrix or table of users for each time. Only one is in memory at once.
class MatrixFolder final : public Demand {
 public:
  /// Finds the files and their times. Files that are only numbered each last `step`, if that has a
  /// unit.
  MatrixFolder(const std::filesystem::path& folder, std::optional<Duration> step,
               Importer& importer);

  [[nodiscard]] const Moments& moments() const { return moments_; }
  [[nodiscard]] const std::vector<Load>& loads() const { return loads_; }

  /// Reads every file before `end` once, so that a bad one is refused before any planning. The
  /// importer gets the slices that they name, and the first one's users.
  void survey(double end, Importer& importer);

  /// Users without a slice are dealt to these by their ids alone, since others come and go.
  void use_slices(const std::vector<Slice>& slices) { network_.slices = slices; }

  std::vector<User> users(Interval period) override;
  [[nodiscard]] std::vector<double> rough_loads(
      const std::vector<Interval>& periods) const override;

 private:
  void list_files(const std::filesystem::path& folder, Remarks& remarks);
  std::vector<User> read(std::size_t file, InstanceData& data, Reading& reading);
  std::vector<User> users_of_sndlib(const Source& source, FileFormat format, Reading& reading);

  std::vector<std::filesystem::path> files_;
  Moments moments_;
  std::vector<Load> loads_;  ///< [file]: 0 unless it was surveyed
  InstanceData network_;     ///< only its nodes and slices
  NodeNames names_;
  Preset preset_;
  Reading reading_;  ///< as it is before any file
  std::optional<double> scale_;
  std::optional<std::size_t> last_file_;  ///< a short step asks for one file many times
  std::vector<User> last_users_;
};

}  // namespace jsrin
