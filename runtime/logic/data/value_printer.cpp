#include <fmt/format.h>

#include "runtime/base/stack.hpp"
#include "runtime/logic/data/numbers.hpp"
#include "runtime/logic/data/printing.hpp"

namespace munu::logic {
namespace {

class ValuePrinter {
 public:
  ValuePrinter(const Specification& spec, std::span<const ClosureText> closures, std::string& text)
      : spec_(spec), closures_(closures), text_(text) {}

  void append(std::string_view prefix, Value value, SortId id) {
    require_stack_room();
    const Sort& sort = spec_.sorts[id];
    text_ += prefix;
    if (value.is_range()) {
      text_ += '?';
    } else if (is_number(value) && (is_numeric(id) || id == kUndeterminedSort)) {
      text_ += number_text(value);
    } else if (value.is_object()) {
      append_object(value.object(), id);
    } else if (id == kBoolSort) {
      text_ += value == kTrueValue ? "true" : "false";
    } else if (sort.kind == SortKind::kStruct) {
      text_ += spec_.functions[sort.constructors[static_cast<std::size_t>(value.number())]].name;
    } else {
      text_ += sort.kind == SortKind::kList ? "[]" : sort.is_bag() ? "{:}" : "{}";
    }
  }

 private:
  void append_object(const Object& object, SortId id) {
    const Sort& sort = spec_.sorts[id];
    switch (object.shape) {
      case Shape::kCons: return append_list(Value::of(&object), id);
      case Shape::kRecord: return append_call(sort.constructors[object.tag], object.items());
      case Shape::kTerm: return append_call(object.tag, object.items());
      case Shape::kClosure: return append_closure(object);
      case Shape::kTable:
        return sort.kind == SortKind::kFunction ? append_updates(object, id) : append_table(object, id);
      case Shape::kPointwise:
        append("(", object[0], id);
        append(fmt::format(" {} ", spelling_of(static_cast<Op>(object.tag)).text), object[1], id);
        text_ += ')';
        return;
      default: return append_stuck(object, id);
    }
  }

  void append_arguments(Values values, std::span<const SortId> sorts) {
    for (std::size_t index = 0; index < values.size(); ++index)
      append(index == 0 ? "(" : ", ", values[index], sorts[index]);
    text_ += ')';
  }

  void append_call(FunctionId function, Values arguments) {
    text_ += spec_.functions[function].name;
    for (SortId sort = spec_.functions[function].sort; !arguments.empty();
         sort = spec_.sorts[sort].parts.back()) {
      const std::span<const SortId> domain = spec_.sorts[sort].domain();
      append_arguments(arguments.first(domain.size()), domain);
      arguments = arguments.subspan(domain.size());
    }
  }

  void append_list(Value list, SortId sort) {
    for (std::string_view prefix = "["; has_shape(list, Shape::kCons); prefix = ", ") {
      append(prefix, list.object()[0], spec_.sorts[sort].parts[0]);
      list = list.object()[1];
    }
    text_ += ']';
    if (list != kEmptyList) append(" ++ ", list, sort);
  }

  void append_closure(const Object& object) {
    const ClosureText& closure = closures_[object.tag];
    TermPrinter printer(spec_);
    for (std::size_t index = 0; index < object.size; ++index) {
      const VariableId variable = closure.captured[index];
      const std::string value = value_text(spec_, closures_, object[index], spec_.terms.sort(variable));
      printer.replace(variable, value.find(' ') == std::string::npos ? value : "(" + value + ")");
    }
    text_ += printer.text(closure.term);
  }

  void append_updates(const Object& table, SortId id) {
    const Sort& sort = spec_.sorts[id];
    if (table[0].is_small()) {
      for (std::size_t index = 0; index < sort.domain().size(); ++index)
        text_ += fmt::format("{} x'{}: {}", index == 0 ? "(lambda" : ",", index,
                             spec_.sorts.text(sort.parts[index]));
      // Zero need not be a value of the range if no key is left to it.
      const bool has_all_keys = spec_.sorts.size_of(sort.domain()) == table.size / 2;
      append(". ", has_all_keys ? table[2] : kZeroValue, sort.parts.back());
    } else {
      append("(", table[0], id);
    }
    text_ += ')';
    for (std::size_t index = 1; index < table.size; index += 2) {
      text_ += '[';
      if (sort.domain().size() == 1) {
        append("", table[index], sort.parts[0]);
      } else {
        append_arguments(table[index].object().items(), sort.domain());
      }
      append(" -> ", table[index + 1], sort.parts.back());
      text_ += ']';
    }
  }

  void append_table(const Object& table, SortId id) {
    const Sort& sort = spec_.sorts[id];
    // Over a base, an entry replaces what the base says: first take the keys out, then put the entries in.
    if (!table[0].is_small()) {
      append("", table[0], id);
      if (table.size == 1) return;
      for (std::size_t index = 1; index < table.size; index += 2)
        append(index == 1 ? " - {" : ", ", table[index], sort.parts[0]);
      text_ += "} + ";
    }
    text_ += '{';
    const std::size_t start = text_.size();
    for (std::size_t index = 1; index < table.size; index += 2) {
      if (table[index + 1] == kZeroValue) continue;
      append(text_.size() == start ? "" : ", ", table[index], sort.parts[0]);
      if (sort.is_bag()) append(": ", table[index + 1], kNatSort);
    }
    text_ += sort.is_bag() && text_.size() == start ? ":}" : "}";
  }

  // The items are pairs of a sort and a value.
  void append_stuck(const Object& stuck, SortId sort) {
    const auto op = static_cast<Op>(stuck.tag);
    const auto [style, spelling] = spelling_of(op);
    const auto sort_at = [&](std::size_t index) { return static_cast<SortId>(stuck[index].number()); };
    const bool infix = style == Spelling::kInfix;
    std::size_t first = 0;
    if (op == Op::kConvert) {
      text_ += spec_.sorts.text(sort_at(0)) + "2" + spec_.sorts.text(std::min(sort, sort_at(0) - 1));
    } else if (op == Op::kApply || op == Op::kUpdate) {
      append("", stuck[1], sort_at(0));
      text_ += op == Op::kUpdate ? " updated at " : "";
      first = 2;
    } else if (!infix) {
      text_ += op == Op::kExists ? "exists" : spelling.empty() ? "collection" : spelling;
    }
    const std::string separator = infix ? fmt::format(" {} ", spelling) : ", ";
    text_ += '(';
    for (std::size_t index = first; index < stuck.size; index += 2)
      append(index == first ? "" : separator, stuck[index + 1], sort_at(index));
    text_ += ')';
  }

  const Specification& spec_;
  std::span<const ClosureText> closures_;
  std::string& text_;
};

}  // namespace

std::string value_text(const Specification& spec, std::span<const ClosureText> closures, Value value,
                       SortId sort) {
  std::string text;
  ValuePrinter(spec, closures, text).append("", value, sort);
  return text;
}

std::string call_text(std::string_view name, const std::vector<std::string>& arguments) {
  return arguments.empty() ? std::string(name) : fmt::format("{}({})", name, fmt::join(arguments, ", "));
}

}  // namespace munu::logic
