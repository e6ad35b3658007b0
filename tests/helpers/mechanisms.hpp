#pragma once

#include "support/mechanisms.hpp"

namespace jsrin::testing {

/// Switches a mechanism off while it lives.
class Without {
 public:
  explicit Without(Mechanism mechanism) : mechanism_(mechanism) {
    switch_mechanism(mechanism_, false);
  }
  ~Without() { switch_mechanism(mechanism_, true); }
  Without(const Without&) = delete;
  Without& operator=(const Without&) = delete;

 private:
  Mechanism mechanism_;
};

}  // namespace jsrin::testing
