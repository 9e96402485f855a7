// What PMModelChecker takes on its command line, and what it prints.
#include <fmt/format.h>

#include "runtime/equations/system/system.hpp"
#include "runtime/equations/system/value_text.hpp"

namespace munu {

// The basis size and the lattice's height are worked out, so they are dropped.
std::vector<std::string> from_legacy_call(const std::vector<std::string>& call) {
  const auto expect = [&](std::size_t count, std::string_view operands) {
    if (call.size() < count + 1) throw InputError(fmt::format("{} takes {}", call[0], operands));
    return call.begin() + static_cast<std::ptrdiff_t>(count + 1);
  };
  std::vector<std::string> result;
  auto rest = call.begin();
  if (call[0] == "-ge") {
    rest = expect(4, "SYSTEM BASIS_SIZE HEIGHT BASIS_FILE");
    result = {"solve", call[1], "--basis", call[4], "--format", "matrix"};
  } else if (call[0] == "-mu") {
    rest = expect(5, "SYSTEM BASIS_SIZE LTS HEIGHT BASIS_FILE");
    result = {"solve", call[1], "--lts", call[3], "--basis", call[5], "--format", "matrix"};
  } else if (call[0] == "-normalize") {
    rest = expect(2, "SYSTEM OUTPUT");
    result = {"normalize", call[1], "-o", call[2]};
  }
  result.insert(result.end(), rest, call.end());
  return result;
}

void write_matrix(const System& system, std::span<const std::shared_ptr<const Table>> values,
                  Output& output) {
  const int lattice = system.equations[0].lattice;
  for (const Equation& equation : system.equations) {
    if (equation.lattice != lattice) throw InputError("--format matrix needs equations of one lattice");
  }
  const Lattice& scalar = system.element_of(lattice);
  const Value levels = scalar.levels();
  output << "PROGRESS MEASURE MATRIX IS:\n";
  for (Key key = 0; key < system.key_count(lattice); ++key) {
    for (Value level = 0; level < levels; ++level) {
      const std::string name = basis_name(system, lattice, key, scalar.at_level(level));
      for (std::uint64_t equation = 0; equation < system.equations.size(); ++equation) {
        if (scalar.below(scalar.at_level(level), (*values[equation])[key])) {
          output << '[' << name << " <= u_" << equation << ']';
        } else {
          output << "[DON'T KNOW (*)]";
        }
      }
      output << '\n';
    }
  }
}

}  // namespace munu
