#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "jsrin/check.hpp"
#include "jsrin/report.hpp"
#include "report/known_ids.hpp"
#include "report/layout.hpp"
#include "report/load_classes.hpp"
#include "studies/plan_figures.hpp"

namespace jsrin {
namespace {

using report::kLoadClasses;
using report::Point;

constexpr double kMapWidth = 640;
constexpr double kMapHeight = 380;
constexpr double kMapMargin = 34;
constexpr double kLegendHeight = 26;
constexpr std::size_t kMostLabels = 60;

std::string xml_text(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    if (letter == '<' || letter == '>' || letter == '&') {
      escaped += fmt::format("&#{};", static_cast<int>(letter));
    } else {
      escaped += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    }
  }
  return escaped;
}

/// The class of a load that is this part of its capacity.
std::size_t load_class(double use) {
  std::size_t rank = 0;
  while (rank + 1 < kLoadClasses.size() && use > kLoadClasses[rank].up_to) {
    ++rank;
  }
  return rank;
}

/// Takes a layout's points to the picture's.
class Canvas {
 public:
  explicit Canvas(const report::Layout& layout)
      : middle_{layout.width / 2, layout.height / 2},
        scale_(std::min((kMapWidth - 2 * kMapMargin) / std::max(layout.width, 1e-3),
                        (kMapHeight - 2 * kMapMargin) / std::max(layout.height, 1e-3))) {}

  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] Point place(Point point) const {
    return {kMapWidth / 2 + (point.x - middle_.x) * scale_,
            kMapHeight / 2 + (point.y - middle_.y) * scale_};
  }
  [[nodiscard]] std::string line(const std::pair<Point, Point>& ends) const {
    const Point from = place(ends.first);
    const Point to = place(ends.second);
    return fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", from.x, from.y, to.x, to.y);
  }

 private:
  Point middle_;
  double scale_;
};

std::string node_shape(Point at, double radius, bool cloud, std::size_t rank) {
  const std::string paint = rank == 0 ? R"(fill="#fff" stroke="#7b8594")"
                                      : fmt::format(R"(fill="{}")", kLoadClasses[rank].colour);
  if (cloud) {
    return fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" {}/>)",
                       at.x - radius, at.y - radius, 2 * radius, 2 * radius, paint);
  }
  return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" {}/>)", at.x, at.y, radius,
                     paint);
}

std::string caption(Point at, std::string_view anchor, std::string_view text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" fill="#1c2430">{}</text>)",
                     at.x, at.y, anchor, xml_text(text));
}

std::string map_legend(bool has_cloud) {
  std::string legend;
  Point at{kMapMargin, kMapHeight + kLegendHeight / 2};
  const auto add = [&](bool cloud, std::size_t rank, std::string_view label) {
    legend += node_shape(at, 5, cloud, rank) + caption({at.x + 10, at.y + 4}, "start", label);
    at.x += 100;
  };
  if (has_cloud) {
    add(true, 0, "cloud");
  }
  add(false, 0, "asleep");
  for (std::size_t rank = 1; rank < kLoadClasses.size(); ++rank) {
    add(false, rank, kLoadClasses[rank].label);
  }
  return legend;
}

}  // namespace

std::string map_svg(const Instance& instance, const Plan& plan) {
  report::require_known_ids(instance, plan, "plan");
  const InstanceData& data = instance.data();
  const Verdict verdict = check(instance, plan);
  const std::vector<double> node_use = node_loads(instance, verdict);
  const std::vector<double> link_use = link_loads(instance, verdict);
  const report::Graph graph(instance);
  const report::Layout layout = report::lay_out(instance, graph);
  const Canvas canvas(layout);
  const std::vector<Point>& points = layout.points;
  const double by_number = 45 / std::sqrt(static_cast<double>(points.size()));
  const double by_crowding = std::max(2.0, 0.45 * layout.spacing * canvas.scale());
  const double radius = std::clamp(std::min(by_number, by_crowding), 1.2, 10.0);

  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(role="img" aria-label="Load on nodes and links" font-family="sans-serif" font-size="11">)"
      R"(<path d="M0 0H{0}V{1}H0z" fill="#fff"/>)",
      kMapWidth, kMapHeight + kLegendHeight);
  std::vector<std::string> lines(kLoadClasses.size());
  for (std::size_t link = 0; link < data.links.size(); ++link) {
    const auto [from, to] = graph.links[link];
    for (const auto& piece : report::link_pieces(layout, points[from], points[to])) {
      lines[load_class(link_use[link])] += canvas.line(piece);
    }
  }
  for (std::size_t rank = 0; rank < lines.size(); ++rank) {
    svg += fmt::format(R"(<path d="{}" stroke="{}" stroke-width="{:.2f}"/>)", lines[rank],
                       kLoadClasses[rank].colour,
                       0.3 + radius * (0.08 + 0.09 * static_cast<double>(rank)));
  }
  for (std::size_t position = 0; position < points.size(); ++position) {
    const Node& node = data.nodes[position];
    const double size = node.cloud ? radius + 2 : radius;
    const Point at = canvas.place(points[position]);
    // A node that is always on is awake with no load, so it is not drawn hollow.
    const std::size_t least_rank = verdict.servers[position] > 0 ? 1 : 0;
    svg += node_shape(at, size, node.cloud, std::max(least_rank, load_class(node_use[position])));
    if (points.size() <= kMostLabels) {
      svg += caption({at.x, at.y + size + 11}, "middle", node.label.empty() ? node.id : node.label);
    }
  }
  return svg + map_legend(std::ranges::any_of(data.nodes, &Node::cloud)) + "</svg>";
}

}  // namespace jsrin
