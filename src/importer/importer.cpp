#include "importer/importer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "importer/backhaul.hpp"
#include "importer/chain_requests.hpp"
#include "importer/clouds.hpp"
#include "importer/dead_ends.hpp"
#include "importer/doubts.hpp"
#include "importer/links.hpp"
#include "importer/rates.hpp"
#include "importer/sharing.hpp"
#include "io/files.hpp"
#include "io/instance_json.hpp"
#include "io/network/junctions.hpp"
#include "io/network/readers.hpp"
#include "io/own_names.hpp"
#include "io/tables/quota_places.hpp"
#include "io/tables/quota_table.hpp"
#include "io/tables/readers.hpp"
#include "jsrin/error.hpp"
#include "model/resources.hpp"
#include "presets/fill.hpp"
#include "presets/settings.hpp"
#include "presets/user_chains.hpp"

namespace jsrin {
namespace {

bool adds_to_the_input(const ImportOptions& options) {
  return options.users || options.nodes || options.slices || options.draw_users ||
         !options.clouds.empty() || asks_for_chains(options) || options.radio || options.sleep;
}

/// "net" for both net.gml and net.gml.gz.
std::string name_from_file(const std::filesystem::path& file) {
  return (file.extension() == ".gz" ? file.stem() : file).stem().string();
}

}  // namespace

Network read_network(const Source& source, FileFormat format, Reading& reading) {
  switch (format) {
    case FileFormat::node_link:
      return read_node_link(source, reading);
    case FileFormat::xml:
      return read_xml_network(source, reading);
    case FileFormat::gml:
      return read_gml(source, reading);
    case FileFormat::sndlib_text:
      return read_sndlib_text(source, reading);
    default:
      return read_network_table(source, reading);
  }
}

Importer::Importer(const ImportOptions& options, TimedTables* timed)
    : options_(options),
      timed_(timed),
      reading_{.naming = Naming(options.map, options.kinds), .is_for_timeline = timed != nullptr},
      documents_(options, reading_) {
  if (options.users && options.draw_users) {
    throw InputError("give a table of users or a number of users to draw, not both");
  }
}

void Importer::read(const Input& input) {
  std::optional<Sharing> sharing = sharing_asked_by(options_);
  std::optional<Document> file = documents_.network(input);
  name_ = source_name(input.file);
  const FileFormat format = file->is_sheet ? FileFormat::table : detect_format(file->source());
  is_instance_ = format == FileFormat::instance;
  if (is_instance_) {
    network_.data = parse_instance_data(file->source());
    file.reset();
    if (!sharing && data().sharing == Sharing::local) {
      sharing = Sharing::local;
    }
    ask_for_columns(sharing);
    amend_instance();
  } else {
    preset_ = load_preset(options_.preset.empty() ? "metro" : options_.preset);
    reading_.units = preset_.units;
    ask_for_columns(sharing);
    start_chains();
    network_ = read_network(file->source(), format, reading_);
    complete_network(input, file->name);
  }
  data().sharing = sharing.value_or(Sharing::global);
  set_meta_text(data().units.meta, kWorkUnit, reading_.work_unit);
  if (!options_.name.empty()) {
    data().name = decode_text(options_.name, "name");
  }
}

void Importer::ask_for_columns(std::optional<Sharing> sharing) {
  Naming& naming = reading_.naming;
  if (options_.duplex) {
    naming.ask(Request::duplex);
  }
  if (options_.radio) {
    naming.ask(Request::radio);
  } else {
    naming.refuse_keys_of(Request::radio, "--radio");
  }
  ask_for_idle_power(options_, naming);
  if (has_links_that_sleep(data())) {
    naming.ask(Request::link_sleep);
  }
  // Either value asks, so that two runs that compare them differ in nothing else.
  if (sharing) {
    naming.ask(Request::any_sharing);
  }
  if (sharing || options_.keep_ids) {
    naming.ask(Request::kept_ids);
  }
  if (sharing == Sharing::local) {
    naming.ask(Request::local_sharing);
    quotas_ = documents_.table(ItemKind::quota);
  }
  if (quotas_) {
    reading_.node_traits.emplace(columns_sought_by_quotas(quotas_->source(), naming));
  }
}

void Importer::start_chains() {
  Naming& naming = reading_.naming;
  ask_for_chains(preset_, naming);
  ask_for_chains(data(), naming);
  ask_for_chains(options_, naming);
  reading_.chains = {.are_asked = naming.is_asked(Request::chains),
                     .whole = options_.whole,
                     .round_trip = naming.is_asked(Request::round_trip),
                     .services = preset_.chains.services};
  if (options_.chains) {
    chain_table_.emplace(stages_.emplace(documents_.chains(*options_.chains)).source(), reading_);
  }
}

void Importer::start_radio() {
  if (!options_.radio) {
    return;
  }
  // A named cloud is no cell. What there is to tell of the names is told with the other clouds.
  Remarks untold;
  name_clouds(data(), options_.clouds, untold);
  coverage_ = std::make_shared<const Coverage>(
      data(), reading_.equipment, radio_figures(*options_.radio, preset_.radio, settings_));
  coverage_->add_airtime(data().resources);
}

void Importer::add_services() {
  reading_.most_on_a_node = most_on_a_node(data().nodes, preset_);
  if (chain_table_) {
    reading_.chains.services = chain_table_->services(data().nodes, reading_);
    preset_.other_slice.services.clear();
    for (SliceRanges& slice : preset_.slices) {
      slice.services.clear();
    }
  }
}

/// Users with chains need no cloud, so one is chosen for them only where the preset must say what
/// the nodes are like.
void Importer::place_clouds() {
  name_clouds(data(), options_.clouds, remarks_);
  const auto lacks_capacity = [](const Node& node) { return is_unfilled(node.capacity); };
  if (!reading_.chains.are_asked || std::ranges::any_of(data().nodes, lacks_capacity)) {
    choose_missing_cloud(data(), reading_);
  }
  if (!reading_.chains.are_asked) {
    warn_of_nodes_without_cloud(data(), "users there", remarks_);
  }
}

bool Importer::other_users_come() const {
  return timed_ != nullptr && timed_->users_come_later &&
         (network_.data.users.empty() || (options_.users && is_folder(*options_.users)));
}

/// Once it is known whether some users divide their work.
void Importer::settle_clouds() {
  UserMix mix{.may_divide = true};
  if (reading_.chains.are_asked) {
    mix = mix_of_users(data(), preset_, other_users_come());
    if (mix.may_divide) {
      choose_missing_cloud(data(), reading_);
      warn_of_nodes_without_cloud(data(), "users there without a chain", remarks_);
    }
  }
  // Only capacities and users that a file gives show what was meant.
  if (!mix.may_have_chain && !drew_users_ && !coverage_ && (!is_instance_ || options_.nodes)) {
    warn_of_dead_ends(data(), remarks_.warnings);
  }
}

void Importer::add_quotas() {
  if (quotas_ && reading_.node_traits) {
    NodeTraits& traits = *reading_.node_traits;
    for (const Node& node : data().nodes) {
      traits.add_meta(node);
    }
    read_quota_table(quotas_->source(), data(), traits, reading_);
  }
}

void Importer::note_own_max_delays() {
  const auto& by_slice = reading_.max_delay_by_slice;
  const auto differs = [&](const User& user) {
    const auto usual = by_slice.find(user.slice);
    return usual != by_slice.end() && usual->second && user.max_delay &&
           std::islessgreater(*usual->second, *user.max_delay);
  };
  note_count(remarks_.choices, std::ranges::count_if(data().users, differs), "left", "user",
             " with a max_delay of their own, in place of their slice's");
}

void Importer::choose_slices() {
  if (!is_complete_ && data().slices.empty()) {
    data().slices = preset_slices(preset_, preset_.slices.size());
  }
}

void Importer::require_units_of_preset() const {
  const Units& units = network_.data.units;
  if (units.rate != preset_.units.rate || units.delay != preset_.units.delay) {
    throw InputError(fmt::format(
        "{}: the preset {} would have to fill in figures, but its units are not the instance's",
        name_, preset_.name));
  }
}

void Importer::part_parallel_links(InstanceData& data) const {
  if (has_parallel_links_) {
    add_junctions(data);
  }
}

void Importer::fill_in() {
  settle_clouds();
  add_quotas();
  if (!is_complete_) {
    idle_power_.add_routers(data(), reading_.equipment);
    note_own_max_delays();
    fill_from_preset();
  }
  if (!filled_.empty()) {
    require_units_of_preset();
  }
  reading_.naming.require_all_found();
  if (reading_.chains.are_asked) {
    require_named_kinds(data(), options_, reading_.naming);
    if (!other_users_come()) {
      report_chain_requests(data(), options_, reading_);
    }
  }
  if (coverage_) {
    coverage_->report(data().users, timed_ != nullptr && timed_->users ? "row" : "user", remarks_);
  }
  documents_.warn_of_unread_sheets();
}

std::vector<std::string> Importer::notes() const {
  std::vector<std::string> lines;
  for (const auto& parts : {remarks_.files, remarks_.figures, remarks_.choices, filled_}) {
    if (!parts.empty()) {
      lines.push_back(fmt::format("{}", fmt::join(parts, "; ")));
    }
  }
  return lines;
}

void Importer::amend_instance() {
  InstanceData& data = network_.data;
  reading_.units = data.units;
  reading_.note_real_names(data);
  for (Link& link : data.links) {
    link.duplex = link.duplex || (options_.duplex && !link.directed);
  }
  is_complete_ = !adds_to_the_input(options_) && (timed_ == nullptr || !timed_->users_come_later);
  if (is_complete_) {
    if (!options_.preset.empty()) {
      remarks_.warnings.push_back(name_ + ": an instance is complete, so the preset is not used");
    }
    return;
  }
  if (data.nodes.empty()) {
    throw InputError(name_ + ": nodes: the list is empty");
  }
  const char* usual = data.units.rate.empty() ? "paper" : "metro";
  preset_ = load_preset(options_.preset.empty() ? usual : options_.preset);
  start_chains();
  read_nodes();
  start_radio();
  idle_power_.give_to_links(data);
  add_clouds_and_users();
}

void Importer::complete_network(const Input& input, const std::string& source) {
  InstanceData& data = network_.data;
  remarks_.files.push_back(fmt::format("{}: read {} and {} as {}", source,
                                       counted(data.nodes.size(), "node"),
                                       counted(network_.links.size(), "link"), network_.format));
  if (data.name.empty() && input.file != "-") {
    data.name = name_from_file(input.file);
  }
  data.alpha = data.alpha ? data.alpha : preset_.alpha;
  data.units = preset_.units;
  if (network_.needs_links && !options_.radio) {
    link_sites(network_, source, remarks_);
  }
  read_nodes();
  capacity_from_speeds(network_, preset_, remarks_);
  start_radio();
  if (coverage_) {
    add_backhaul(network_, *coverage_, source, options_.seed, reading_);
  }
  latency_from_lengths(network_, preset_, remarks_);
  idle_power_.give_to_links(network_.links);
  has_parallel_links_ = merge_links(network_, options_.parallel.value_or(Parallel::merge),
                                    options_.duplex, remarks_) > 0;
  add_clouds_and_users();
}

void Importer::read_nodes() {
  reading_.note_real_names(network_.data);
  const auto table = documents_.table(ItemKind::node);
  if (table && timed_ != nullptr) {
    timed_->nodes = read_node_changes(table->source(), network_.data.nodes, reading_);
  }
  if (table && (timed_ == nullptr || !timed_->nodes)) {
    read_node_table(table->source(), network_.data.nodes, reading_);
  }
}

void Importer::add_clouds_and_users() {
  InstanceData& data = network_.data;
  place_clouds();
  add_services();
  if (const auto table = documents_.table(ItemKind::slice)) {
    data.slices = read_slice_table(table->source(), data.slices, reading_);
    preset_.max_delay_by_slice = reading_.max_delay_by_slice;
  }
  preset_.chains = reading_.chains;
  const bool later = timed_ != nullptr && timed_->users_come_later;
  if (later && options_.users && is_folder(*options_.users)) {
    return;
  }
  const auto table = documents_.table(ItemKind::user);
  if ((table || options_.draw_users) && has_access(data) && !coverage_) {
    remarks_.warnings.emplace_back(
        "the instance's users have ways in, but those who replace them sit at a node and use no "
        "cell; give --radio to find their ways in");
  }
  if (table && timed_ != nullptr) {
    timed_->users = read_timed_users(table->source(), data, reading_);
  } else if (table) {
    read_user_table(table->source(), data, reading_);
  } else if (!options_.draw_users && !network_.demands.empty()) {
    users_from_demands(network_, preset_, remarks_);
  } else if (options_.draw_users || !(is_instance_ || later)) {
    draw_some_users();
  }
}

void Importer::draw_some_users() {
  InstanceData& data = network_.data;
  drew_users_ = true;
  data.users =
      draw_users(data.nodes, options_.draw_users.value_or(data.nodes.size()), options_.seed);
  if (coverage_) {
    Random random(options_.seed, stream_of("positions of users"));
    for (User& user : data.users) {
      coverage_->scatter(user, random);
    }
  }
  remarks_.choices.push_back(fmt::format("drew {} {}{}", counted(data.users.size(), "user"),
                                         coverage_ ? "around random cells" : "at random nodes",
                                         options_.draw_users ? "" : ", since none were given"));
}

void Importer::fill_from_preset() {
  filled_ = fill(network_.data, preset_, options_.seed);
  std::ranges::move(idle_power_.filled(), std::back_inserter(filled_));
  const Units& units = preset_.units;
  const std::string preset = fmt::format(
      "the preset {} ({})", preset_.name,
      units.rate.empty() ? "no units"
                         : fmt::format("{}, {}, {}", units.rate, units.delay, units.energy));
  if (!filled_.empty()) {
    filled_.front() = fmt::format("filled from {}: {}", preset, filled_.front());
  }
}

Imported load(const Input& network, const ImportOptions& options) {
  Importer importer(options);
  importer.read(network);
  importer.choose_slices();
  importer.fill_in();
  Remarks& remarks = importer.reading().remarks;
  warn_of_unscaled_work(importer.data(), options.set, remarks.warnings);
  apply_settings_and_chains(importer.data(), importer.settings(), importer.preset().chains);
  // After the chains, so that even a user whom no cell covers has its nearest one to return to.
  if (importer.coverage()) {
    importer.coverage()->connect(importer.data().users);
  }
  if (!importer.is_instance()) {
    warn_of_doubts(importer.data(), remarks);
  }
  importer.part_parallel_links(importer.data());
  return {validated(std::move(importer.data()), importer.name()), importer.notes(),
          std::move(remarks.warnings)};
}

}  // namespace jsrin
