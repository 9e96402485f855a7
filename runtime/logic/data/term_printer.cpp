#include "runtime/base/stack.hpp"
#include "runtime/logic/data/printing.hpp"

namespace munu::logic {
namespace {

// The parameters of components have names like `Phil[3].n`.
std::string as_identifier(std::string name) {
  std::erase(name, ']');
  for (char& letter : name) {
    if (std::string_view("[#.-@").find(letter) != std::string_view::npos) letter = '_';
  }
  return name == "init" ? "initial" : name;
}

// The sort that a reader gives the term's text.
SortId printed_sort(const Term& term) {
  if (term.op != Op::kLiteral || !is_numeric(term.sort) || !term.value().is_small()) return term.sort;
  return term.value().number() > 0 ? kPosSort : term.value().number() == 0 ? kNatSort : kIntSort;
}

}  // namespace

std::string TermPrinter::text(TermId term) {
  text_.clear();
  append(term, false);
  return std::move(text_);
}

std::string TermPrinter::unique_name(const std::string& wanted) {
  const auto is_free = [&](const std::string& name) {
    return !spec_.function_names.contains(name) && last_suffix_.try_emplace(name, 0).second;
  };
  std::string name = wanted;
  while (!is_free(name)) name = wanted + "_" + std::to_string(++last_suffix_[wanted]);
  return name;
}

const std::string& TermPrinter::name(VariableId variable) {
  const auto [entry, is_new] = names_.try_emplace(variable);
  if (is_new) entry->second = unique_name(as_identifier(spec_.terms.variable(variable).name));
  return entry->second;
}

std::string TermPrinter::declaration(TermSpan variables) {
  std::string text;
  for (const VariableId variable : variables) {
    text += (text.empty() ? "" : ", ") + name(variable) + ": " + spec_.sorts.text(spec_.terms.sort(variable));
  }
  return text;
}

void TermPrinter::append_all(TermSpan terms, std::string_view open, std::string_view separator,
                             std::string_view close) {
  text_ += open;
  for (std::size_t index = 0; index < terms.size(); ++index) {
    if (index > 0) text_ += separator;
    append(terms[index], separator != ", ");
  }
  text_ += close;
}

void TermPrinter::append(TermId id, bool is_operand) {
  require_stack_room();
  const Term& term = spec_.terms[id];
  const auto [style, spelling] = spelling_of(term.op);
  if (term.op == Op::kVariable) {
    text_ += name(id);
  } else if (term.op == Op::kLiteral) {
    const std::string literal = value_text(spec_, {}, term.value(), term.sort);
    text_ += is_operand && (literal[0] == '-' || has_shape(term.value(), Shape::kRatio)) ? "(" + literal + ")"
                                                                                         : literal;
  } else if (style == Spelling::kCall) {
    append_all(term.operands, std::string(spelling) + "(", ", ", ")");
  } else if (style == Spelling::kSpecial && term.op != Op::kLambda && term.op != Op::kExists) {
    append_special(term);
  } else {
    text_ += is_operand ? "(" : "";
    if (term.op == Op::kNot && spec_.terms[term.operands[0]].op == Op::kEqual) {
      append_all(spec_.terms[term.operands[0]].operands, "", " != ", "");
    } else if (style == Spelling::kSpecial) {
      text_ += (term.op == Op::kLambda ? "lambda " : "exists ") + declaration(term.bound()) + ". ";
      append(term.body(), false);
    } else {
      append_all(term.operands, style == Spelling::kPrefix ? spelling : "", " " + std::string(spelling) + " ",
                 "");
    }
    text_ += is_operand ? ")" : "";
  }
}

// Upcasts are written out where leaving them to the reader could pick another overload.
void TermPrinter::append_application(const Term& term) {
  const Term& head = spec_.terms[term.operands[0]];
  const bool overloaded =
      head.op == Op::kFunction && spec_.function_names.at(spec_.functions[head.payload].name).size() > 1;
  append(term.operands[0], true);
  for (std::size_t index = 1; index < term.operands.size(); ++index) {
    const SortId given = printed_sort(spec_.terms[term.operands[index]]);
    const SortId declared = spec_.sorts[head.sort].parts[index - 1];
    const bool cast = overloaded && is_numeric(given) && given != declared;
    text_ += index == 1 ? "(" : ", ";
    if (cast) text_ += spec_.sorts.text(given) + "2" + spec_.sorts.text(declared) + "(";
    append(term.operands[index], false);
    text_ += cast ? ")" : "";
  }
  text_ += ')';
}

void TermPrinter::append_special(const Term& term) {
  const TermSpan operands = term.operands;
  switch (term.op) {
    case Op::kFunction: text_ += spec_.functions[term.payload].name; break;
    case Op::kApply: append_application(term); break;
    case Op::kComprehension:
      append_all(operands.last(1), "{" + declaration(term.bound()) + " | ", ", ", "}");
      break;
    case Op::kConvert: {
      const SortId from = spec_.terms.sort(operands[0]);
      const std::string cast = spec_.sorts.text(from) + "2" + spec_.sorts.text(term.sort);
      append_all(operands, from == term.sort ? "(" : cast + "(", ", ", ")");
      break;
    }
    case Op::kList: append_all(operands, "[", ", ", "]"); break;
    case Op::kSet: append_all(operands, "{", ", ", "}"); break;
    case Op::kBag:
      for (std::size_t index = 0; index < operands.size(); index += 2) {
        append_all(operands.subspan(index, 2), index == 0 ? "{" : ", ", ": ", "");
      }
      text_ += operands.empty() ? "{:}" : "}";
      break;
    case Op::kUpdate:
      append(operands[0], true);
      append_all(operands.last(2), "[", " -> ", "]");
      break;
    default: append_all(operands, "action(", ", ", ")"); break;
  }
}

}  // namespace munu::logic
