#include "runtime/logic/syntax/syntax.hpp"

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/encoding.hpp"
#include "runtime/base/stack.hpp"

namespace munu::logic {
namespace {

constexpr std::size_t kExcerptBytes = 100;

void append_canonical(Node node, std::string& text) {
  require_stack_room();
  if (!node.is(Form::kList) && !node.is(Form::kProduct)) text += node.token();
  text += '(';
  for (const Node child : node) append_canonical(child, text);
  text += ')';
}

}  // namespace

void Place::fail(std::string_view message) const {
  if (source == nullptr) throw InputError(message);
  throw InputError(*source, offset, message);
}

void Place::exceed_limit(std::string_view message) const {
  if (source == nullptr) throw LimitError(message);
  throw LimitError(*source, offset, message);
}

void Place::warn(std::string_view message) const { munu::warn(*source, offset, message); }

std::string shortened(std::string text) {
  if (text.size() <= kExcerptBytes) return text;
  std::size_t length = kExcerptBytes - 3;
  while (length > 0 && is_continuation_byte(text[length])) --length;
  text.resize(length);
  return text + "...";
}

std::string Node::excerpt() const {
  std::string line;
  bool in_comment = false;
  bool in_quotes = false;
  for (const char letter : text()) {
    if (line.size() > kExcerptBytes) break;
    in_comment = in_comment ? letter != '\n' : letter == '%' && !in_quotes;
    if (in_comment) continue;
    in_quotes = in_quotes != (letter == '"');
    if (letter != ' ' && letter != '\t' && letter != '\n') {
      line += letter;
    } else if (!line.empty() && line.back() != ' ') {
      line += ' ';
    }
  }
  return shortened(std::move(line));
}

std::string Node::canonical() const {
  std::string text;
  append_canonical(*this, text);
  return text;
}

std::vector<Node> Node::arguments() const {
  std::vector<Node> nodes;
  for (std::size_t index = 1; is(Form::kCall) && index < size(); ++index) nodes.push_back((*this)[index]);
  return nodes;
}

std::vector<Node> Node::items_in(Form form) const {
  std::vector<Node> items;
  for (const Node section : *this) {
    if (!section.is(form)) continue;
    for (const Node item : section) items.push_back(item);
  }
  return items;
}

std::vector<Node> Node::flattened(Form form) const {
  std::vector<Node> operands;
  std::vector<Node> pending = {*this};
  while (!pending.empty()) {
    const Node node = pending.back();
    pending.pop_back();
    if (!node.is(form)) {
      operands.push_back(node);
      continue;
    }
    for (std::size_t index = node.size(); index-- > 0;) pending.push_back(node[index]);
  }
  return operands;
}

}  // namespace munu::logic
