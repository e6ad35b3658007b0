#pragma once

#include "io/network/network.hpp"
#include "io/network/record.hpp"

// Nodes and links from records, whether of a table or of a graph.
namespace jsrin {

/// Writes the record's figures, label and coordinates over the node's.
void update_node(Record& record, Node& node);

/// Only what is no figure: whether it is a cloud, its label and its coordinates.
void describe_node(Record& record, Node& node);

void update_link(Record& record, Link& link);

ListedLink listed_link(Record& record);

/// A part of a capacity, from 0 to 1.
std::optional<double> read_share(Record& record, Key key);

/// Refuses a minimum above its maximum.
void require_ordered_shares(const Record& record, double least, double most);

/// Whether the link's `delay` may well be meant as its latency.
bool has_doubtful_delay(const Record& record, const Link& link);

void warn_of_doubtful_delays(std::string_view source, std::size_t links, Reading& reading);

}  // namespace jsrin
