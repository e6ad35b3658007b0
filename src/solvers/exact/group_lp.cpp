#include "solvers/exact/group_lp.hpp"

#include <algorithm>
#include <cmath>

namespace jsrin {
namespace {

// After the users' rows come these, then the capacities', then the cuts'.
enum FixedRow { kMostRow, kFewestRow, kShareRow, kFixedRows };

/// A capacity that is overloaded only below this share gets no row, which would be badly scaled.
constexpr double kSmallestShare = kShareNoise;
/// Two dense inverses of more rows would pass 64 MB, and take seconds to build.
constexpr int kMostRows = 2000;

double operations_per_pivot(const ColumnLp& lp) {
  return lp.rows() * lp.rows() + 10.0 * lp.columns();
}

}  // namespace

GroupLp::GroupLp(const Problem& problem, Watch watch)
    : problem_(&problem),
      last_on_(problem.capacities.size(), kNone),
      solver_(std::move(watch)),
      loads_(problem) {}

const Problem::User& GroupLp::user_of(int member) const {
  return restrictions_->user_of(member);
}

bool GroupLp::has_row(LoadRow load) const {
  int row = last_on_[load.capacity];
  while (row != kNone && load_rows_[row] != load) {
    row = earlier_on_[row];
  }
  return row != kNone;
}

void GroupLp::open(const Restrictions& restrictions, ShareTerms terms, double penalty,
                   double most_demand_dual, const WarmStart* start) {
  restrictions_ = &restrictions;
  terms_ = terms;
  penalty_ = penalty;
  most_demand_dual_ = most_demand_dual;
  members_ = static_cast<int>(restrictions.users.size());
  for (const LoadRow& load : load_rows_) {
    last_on_[load.capacity] = kNone;
  }
  load_rows_.clear();
  earlier_on_.clear();
  cuts_ = restrictions.rows;
  pool_.clear();
  ruled_out_.clear();
  basis_.clear();
  if (start != nullptr) {
    restore(*start);
  }
  cut_index_.clear(*problem_, members_);
  build();
}

int GroupLp::first_capacity_row() const {
  return members_ + kFixedRows;
}

int GroupLp::first_cut_row() const {
  return first_capacity_row() + static_cast<int>(load_rows_.size());
}

void GroupLp::add_row(LoadRow load) {
  earlier_on_.push_back(
      std::exchange(last_on_[load.capacity], static_cast<int>(load_rows_.size())));
  load_rows_.push_back(load);
}

void GroupLp::add_cuts(const Cuts& cuts) {
  cuts_.insert(cuts_.end(), cuts.begin(), cuts.end());
  build({lp_.rows(), static_cast<int>(cuts.size())});
}

void GroupLp::build(NewRows added) {
  limits_.assign(members_ + kFixedRows, 1);
  // A limit on the count that cannot bind has an empty row, which causes no degenerate pivots.
  limits_[members_ + kMostRow] = restrictions_->most_admitted;
  limits_[members_ + kFewestRow] = -restrictions_->fewest_admitted;
  limits_[members_ + kShareRow] = terms_.high - terms_.low;
  entries_.assign(1, {members_ + kShareRow, 1});
  for (const LoadRow& load : load_rows_) {
    const double size = restrictions_->size_of(load);
    if (restrictions_->is_shared_out(load)) {
      entries_.push_back({static_cast<int>(limits_.size()), -size});
    }
    limits_.push_back(restrictions_->is_shared_out(load) ? terms_.low * size : size);
  }
  for (const auto& cut : std::span(cuts_).subspan(cut_index_.size())) {
    cut_index_.add(*cut);
  }
  for (const auto& cut : cuts_) {
    limits_.push_back(cut->most);
  }
  lp_.reset(limits_);
  lp_.add_column(terms_.price, entries_);
  entries_.clear();
  CutIndex::for_each(cut_index_.demands(), [&](int cut) {
    entries_.push_back({first_cut_row() + cut, -1});
  });
  lp_.add_column(most_demand_dual_, entries_);
  for (int item = 0; item < pool_.size(); ++item) {
    add_column(item);
  }
  start_solver(added);
}

void GroupLp::start_solver(NewRows added) {
  // At their own costs, the columns that are now ruled out usually leave the basis near optimal.
  unwanted_.assign(first_route_column(), 0);
  unwanted_.insert(unwanted_.end(), ruled_out_.begin(), ruled_out_.end());
  for (int member = 0; member < members_; ++member) {
    lp_.set_cost(member, user_of(member).worth);
    unwanted_[member] = restrictions_->users[member].must_be_admitted() ? 1 : 0;
  }
  const std::uint64_t before = solver_.pivots();
  if (added.count > 0) {
    solver_.add_rows(lp_, added, unwanted_);
  } else {
    solver_.start(lp_, basis_, unwanted_);
  }
  // Most of these pivots find the inverse still sparse.
  operations_ += static_cast<double>(solver_.pivots() - before) * operations_per_pivot(lp_) / 2;
  set_penalty(penalty_);
}

void GroupLp::add_column(int item) {
  const Problem::User& user = user_of(pool_.member(item));
  lp_.add_entry(pool_.member(item), 1);
  if (restrictions_->most_admitted < members_) {
    lp_.add_entry(members_ + kMostRow, 1);
  }
  if (restrictions_->fewest_admitted > 0) {
    lp_.add_entry(members_ + kFewestRow, -1);
  }
  // A route may come to a row again.
  entries_.clear();
  const auto add_load = [&](int row, double amount) {
    const auto known = user.has_chain() || problem_->has_link_uses
                           ? std::ranges::find(entries_, row, &ColumnLp::Entry::row)
                           : entries_.end();
    if (known == entries_.end()) {
      entries_.push_back({row, amount});
    } else {
      known->value += amount;
    }
  };
  for_each_use(*problem_, user, pool_.route(item), [&](int capacity, double amount) {
    for (int row = last_on_[capacity]; row != kNone; row = earlier_on_[row]) {
      if (const double counted = counted_in(*problem_, load_rows_[row], user.slice, amount);
          counted > 0) {
        add_load(first_capacity_row() + row, counted);
      }
    }
  });
  for (const auto& [row, amount] : entries_) {
    lp_.add_entry(row, amount);
  }
  const auto add_count = [&](int cut, double count) {
    lp_.add_entry(first_cut_row() + cut, count);
  };
  if (user.has_chain()) {
    cut_index_.count_chain(pool_.member(item), pool_.route(item), add_count);
  } else {
    cut_index_.count(pool_.member(item), pool_.route(item), add_count);
  }
  lp_.end_column(restrictions_->cost(user, pool_.route(item)));
}

void GroupLp::add_routes(const RoutePool& routes) {
  for (int item = 0; item < routes.size(); ++item) {
    pool_.add(routes.member(item), routes.route(item));
    ruled_out_.push_back(0);
    add_column(pool_.size() - 1);
  }
}

void GroupLp::set_penalty(double penalty) {
  penalty_ = penalty;
  for (int member = 0; member < members_; ++member) {
    const bool required = restrictions_->users[member].must_be_admitted();
    lp_.set_cost(member, required ? penalty : user_of(member).worth);
  }
  for (int item = 0; item < pool_.size(); ++item) {
    if (ruled_out_[item] != 0) {
      lp_.set_cost(first_route_column() + item, penalty);
    }
  }
}

int GroupLp::add_overloaded_rows() {
  for (const ColumnOptimum::Level& level : optimum_.basis) {
    if (const int item = level.column - first_route_column(); item >= 0) {
      const Problem::User& user = user_of(pool_.member(item));
      for_each_use(*problem_, user, pool_.route(item), [&](int capacity, double amount) {
        loads_.add(user.slice, capacity, amount, level.value);
      });
    }
  }
  const int first_new_row = first_cut_row();
  const double usable = std::max(share(), kSmallestShare);
  for (const auto& [load, amount] : loads_.take_tightest()) {
    const double part = restrictions_->is_shared_out(load) ? usable : 1;
    if (!has_row(load) && !within(amount, part * restrictions_->size_of(load))) {
      add_row(load);
    }
  }
  return first_cut_row() - first_new_row;
}

bool GroupLp::solve() {
  while (true) {
    const std::uint64_t pivots = solver_.pivots();
    if (!solver_.solve(lp_, penalty_, optimum_)) {
      return false;
    }
    operations_ += static_cast<double>(solver_.pivots() - pivots + 2) * operations_per_pivot(lp_);
    const int new_rows = add_overloaded_rows();
    if (new_rows == 0) {
      return true;
    }
    if (first_cut_row() > kMostRows) {
      return false;
    }
    build({first_cut_row() - new_rows, new_rows});
  }
}

double GroupLp::level_of(int column) const {
  const auto found = std::ranges::find(optimum_.basis, column, &ColumnOptimum::Level::column);
  return found == optimum_.basis.end() ? 0 : found->value;
}

double GroupLp::share() const {
  return std::min(terms_.low + level_of(share_column()), terms_.high);
}

double GroupLp::waived() const {
  return level_of(waiver_column());
}

double GroupLp::shortfall() const {
  double total = optimum_.shortfall;
  for (const auto& [column, value] : optimum_.basis) {
    const int item = column - first_route_column();
    if ((column < members_ && restrictions_->users[column].must_be_admitted()) ||
        (item >= 0 && ruled_out_[item] != 0)) {
      total += value;
    }
  }
  return total;
}

void GroupLp::get_duals(Duals& duals) const {
  duals.loads.clear();
  duals.cuts = &cut_index_;
  duals.priced_cuts = 0;
  for (int row = 0; row < std::ssize(load_rows_); ++row) {
    if (const double price = -optimum_.prices[first_capacity_row() + row]; price > 0) {
      duals.loads.push_back({load_rows_[row], price});
    }
  }
  for (int cut = 0; cut < cut_count(); ++cut) {
    if (const double price = -optimum_.prices[first_cut_row() + cut]; price > 0) {
      duals.priced_cuts |= CutIndex::Set{1} << cut;
      duals.cut_duals[cut] = price;
    }
  }
}

void GroupLp::get_ceilings(Ceilings& ceilings) const {
  const std::vector<double>& prices = optimum_.prices;
  double largest = 0;
  for (const double price : prices) {
    largest = std::max(largest, std::abs(price));
  }
  ceilings.tolerance = kPricingTolerance + kSumNoise * largest;
  const double counted = prices[members_ + kMostRow] - prices[members_ + kFewestRow];
  ceilings.limits.resize(members_);
  for (int member = 0; member < members_; ++member) {
    ceilings.limits[member] = prices[member] + counted;
  }
}

void GroupLp::get_solution(FractionalSolution& fractional) const {
  thread_local std::vector<FractionalSolution::Part> parts;
  parts.clear();
  for (const auto& [column, weight] : optimum_.basis) {
    if (const int item = column - first_route_column(); item >= 0 && ruled_out_[item] == 0) {
      parts.push_back({item, weight});
    }
  }
  fractional.assign(pool_, parts);
}

}  // namespace jsrin
