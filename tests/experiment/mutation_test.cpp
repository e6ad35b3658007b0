#include "support/random.hpp"
#include "sweep_fixture.hpp"

namespace jsrin::experiment {
namespace {

/// Changes, drops or repeats a few bytes.
std::string mutated(std::string text, Random& random) {
  constexpr std::string_view kLetters = "\"\",,{}[]:-.019e \n\\\xFF";
  for (int edits = 1 + random.below(2); edits > 0; --edits) {
    const std::size_t at = random.below(text.size());
    const std::string letter(1, random.pick(kLetters));
    const std::string repeated = text.substr(at, 1 + random.below(12U));
    text.replace(at, random.below(3U), random.pick(std::array{letter, repeated, std::string()}));
  }
  return text;
}

/// Any exception but InputError fails the test. Returns how many mutants were read.
template <class Reader>
int count_readable(const std::string& original, int mutants, const Reader& read) {
  Random random(1);
  int readable = 0;
  for (int mutant = 0; mutant < mutants; ++mutant) {
    const std::string text = mutated(original, random);
    SCOPED_TRACE(text);
    try {
      read(text);
      ++readable;
    } catch (const InputError& error) {
      EXPECT_STRNE(error.what(), "");
    }
  }
  return readable;
}

TEST(Mutants, OfASpecAreRefusedOrSurvivePacking) {
  for (const char* file : {"tests/samples/sweep-1.json", "tests/samples/packed-sweep-1.json",
                           "tests/samples/sweep-1-parameters.json"}) {
    const int readable = count_readable(read_bytes(file), 1000, [](const std::string& text) {
      const Sweep sweep(text);
      EXPECT_NO_THROW(EXPECT_EQ(Sweep(sweep.pack()).failed_row(0, ""), sweep.failed_row(0, "")));
      EXPECT_NO_THROW(parse_row(sweep.state(), trim(sweep.failed_row(sweep.size() - 1, text))));
    });
    EXPECT_GT(readable, 20);
  }
}

TEST(Mutants, OfAHeaderAreRefusedOrSurviveWriting) {
  const Sweep sweep(kSmallSpec);
  const Spec& spec = sweep.state().spec;
  const std::string header = header_line(spec, {.further = {"acceptance.a, b", "rounds"}});
  const int readable = count_readable(header, 2000, [&](const std::string& text) {
    const std::optional<Columns> columns = parse_header(spec, trim(text));
    if (!columns) {
      throw InputError("no header");
    }
    EXPECT_EQ(parse_header(spec, trim(header_line(spec, *columns))).value().further,
              columns->further);
  });
  EXPECT_GT(readable, 20);
}

TEST(Mutants, OfARowAreRefusedOrSurviveWriting) {
  const Sweep sweep(kSmallSpec);
  const int readable = count_readable(sweep.run(5), 5000, [&](const std::string& text) {
    const std::string line = row_line(sweep.state(), parse_row(sweep.state(), trim(text)));
    EXPECT_NO_THROW(EXPECT_EQ(row_line(sweep.state(), parse_row(sweep.state(), trim(line))), line));
  });
  EXPECT_GT(readable, 100);
}

}  // namespace
}  // namespace jsrin::experiment
