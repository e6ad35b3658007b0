#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "jsrin/instance.hpp"

// What a planner's own tables call things that the model has no key for. These names stand in the
// `meta` of an instance, so that they last from the import to every output.
namespace jsrin {

/// Several, if the link was merged from several rows.
std::vector<std::string> own_ids(const Link& link);
void set_own_ids(Link& link, const std::vector<std::string>& ids);
/// For one cell of a table; empty if the link has none.
std::string own_id_text(const Link& link);
bool has_own_link_ids(const InstanceData& data);

/// The name of a slice in 3GPP's terms: its slice/service type and its differentiator.
inline constexpr std::string_view kSst = "sst";
inline constexpr std::string_view kSd = "sd";
/// In the `meta` of the units: what computing is counted in, such as "vCPU".
inline constexpr std::string_view kWorkUnit = "work";

/// Empty if `meta` has no such member.
std::string meta_text(const std::string& meta, std::string_view key);
void set_meta_text(std::string& meta, std::string_view key, std::string_view text);

/// The instance's name, unless that only says what kind of table it was read from.
std::string title_of(const InstanceData& data);

}  // namespace jsrin
