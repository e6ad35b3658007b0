#pragma once

#include <vector>

namespace jsrin {

/// Minimise cost · x subject to A x ≤ limits and x ≥ 0, where the variables come in blocks that
/// each sum to a total. It carries a point near its optimum, and the scale on which each part of
/// that point is expected to move.
struct BlockLp {
  struct Variable {
    double cost;
    double value;
    double scale;
    int end_entry;  ///< its entries begin where those of the variable before end
  };
  struct Entry {
    int row;
    float coefficient;
  };
  struct Row {
    double limit;
    double price;  ///< not negative
    double scale;  ///< of the price, while it is near 0
  };
  struct Block {
    double total;
    double price;      ///< what one more unit of the total costs
    int end_variable;  ///< its variables begin where those of the block before end
  };

  int add_row(Row row) {
    rows.push_back(row);
    return static_cast<int>(rows.size()) - 1;
  }
  /// For the variable that is added next. A negative row is none.
  void add_entry(int row, double coefficient) {
    if (row >= 0 && coefficient != 0) {
      entries.push_back({row, static_cast<float>(coefficient)});
    }
  }
  /// To the block that is ended next.
  int add_variable(double cost, double value, double scale) {
    variables.push_back({cost, value, scale, static_cast<int>(entries.size())});
    return static_cast<int>(variables.size()) - 1;
  }
  int end_block(double total, double price) {
    blocks.push_back({total, price, static_cast<int>(variables.size())});
    return static_cast<int>(blocks.size()) - 1;
  }

  std::vector<Variable> variables;
  std::vector<Entry> entries;
  std::vector<Row> rows;
  std::vector<Block> blocks;
};

}  // namespace jsrin
