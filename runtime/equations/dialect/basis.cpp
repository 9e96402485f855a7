// The basis as a list of names.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/data/spelling.hpp"
#include "runtime/equations/system/system.hpp"

namespace munu {
namespace {

bool has_listed_basis(const System& system) {
  const KeyedLattice& lattice = system.lattices[0];
  if (system.lattices.size() > 1 || system.element_of(0).traits().is_dual) return false;
  if (!lattice.has_keys()) return system.element_of(0).traits().bits == 1;
  return lattice.is_set && lattice.key_sorts.size() == 1 && system.sort_at(lattice.key_sorts[0]).is_open();
}

void adopt_basis(System& system, Sort basis) {
  system.dialect.has_basis_file = true;
  if (system.lattices[0].has_keys())
    return system.declare_sort(system.lattices[0].key_sorts[0], std::move(basis));
  if (basis.size() != 1) {
    throw InputError(
        fmt::format("the language {} has one basis element, not {}; name another language with --ops",
                    system.language.name, basis.size()));
  }
  system.dialect.scalar_basis = std::move(basis);
}

}  // namespace

bool is_in_dialect(const System& system) { return system.is_arity_list || !system.dialect.lines.empty(); }

Sort read_basis(const Source& source) {
  Sort basis("the basis");
  const std::string_view text = source.text();
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t end = std::min(text.find('\n', begin), text.size());
    const std::string_view name = trim_blanks(text.substr(begin, end - begin));
    const Member next = basis.size();
    if (!name.empty() && !name.starts_with('#') && basis.mention(name) != next) {
      throw InputError(source, begin, "the basis lists '" + excerpt(name) + "' twice");
    }
    begin = end + 1;
  }
  if (basis.size() == 0) throw InputError(source, 0, "the basis is empty; write one name a line");
  basis.close();
  return basis;
}

void prepare_dialect(System& system, std::optional<Sort> basis) {
  if (!has_listed_basis(system)) {
    if (!basis) return;
    throw InputError(
        fmt::format("the language {} has its own basis, so it takes no --basis", system.language.name));
  }
  if (basis) adopt_basis(system, std::move(*basis));
  scan_given_moves(system);
}

std::shared_ptr<Table> read_basis_names(const System& system, std::string_view text) {
  if (!system.dialect.has_basis_file) return nullptr;
  const Sort& basis = system.dialect.scalar_basis ? *system.dialect.scalar_basis
                                                  : system.sort_at(system.lattices[0].key_sorts[0]);
  const bool is_list = basis.find(text) == kNoMember && text.starts_with('{') && text.ends_with('}');
  if (is_list) text = text.substr(1, text.size() - 2);
  std::shared_ptr<Table> found = system.new_table(0);
  // A name may hold commas, so each is the shortest known one that ends at a comma.
  for (std::size_t end = 0; !text.empty();) {
    end = is_list ? std::min(text.find(',', end), text.size()) : text.size();
    const Member member = basis.find(trim_blanks(text.substr(0, end)));
    if (member == kNoMember && end == text.size()) return nullptr;
    ++end;
    if (member == kNoMember) continue;
    found->set(member, 1);
    text.remove_prefix(std::min(std::exchange(end, 0), text.size()));
  }
  return is_list || found->size() != 0 ? found : nullptr;
}

}  // namespace munu
