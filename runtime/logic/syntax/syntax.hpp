// The parse tree of mCRL2 text, in flat arrays.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/base/source.hpp"
#include "runtime/base/stack.hpp"

namespace munu::logic {

// The comments list a node's children. Where a node has a name, that is its token.
enum class Form : std::uint8_t {
  kList,
  kName,
  kNumber,
  kString,
  kTrue,
  kFalse,
  kTau,
  kDelta,
  kCall,           // head, arguments
  kUpdate,         // function, argument, value
  kListLiteral,    // elements
  kSetLiteral,     // elements
  kBagLiteral,     // element, count, element, count...
  kComprehension,  // variables, body
  kAssignment,     // value, and for a fixpoint's parameter its sort
  kVal,

  // Prefix and postfix operators: what they bind or hold, then the operand.
  kNot,
  kNegate,
  kSize,
  kForall,
  kExists,
  kLambda,
  kMu,
  kNu,
  kBox,
  kDiamond,
  kWhere,
  kStar,
  kRepeat,

  // Infix operators. The first four take any number of operands.
  kChoice,
  kSequence,
  kOr,
  kAnd,
  kImplies,
  kEqual,
  kUnequal,
  kLess,
  kAtMost,
  kGreater,
  kAtLeast,
  kIn,
  kPrepend,
  kAppend,
  kConcat,
  kPlus,
  kMinus,
  kQuotient,
  kDiv,
  kMod,
  kTimes,
  kAt,

  kMulti,           // actions
  kSum,             // variables, process
  kGuarded,         // condition, process, and perhaps the process after `<>`
  kElse,            // only while a chain is folded
  kParallel,        // processes
  kActionOperator,  // members of its set, process
  kDefinition,      // parameters, process

  kContainer,    // element sort
  kProduct,      // sorts
  kArrow,        // domain, range; in `comm` and `rename`, the actions and their new name
  kStruct,       // constructors
  kConstructor,  // fields, and perhaps a recogniser
  kField,        // sort
  kDeclaration,  // names, and a sort unless they are actions without one
  kRule,         // left, right, and perhaps a condition

  kSortSection,
  kConsSection,
  kMapSection,
  kEqnSection,  // variables, rules
  kGlobSection,
  kActSection,
  kProcSection,
  kPbesSection,
  kInitSection,
  kFormSection,
};

// A point in a file, for messages.
struct Place {
  const Source* source = nullptr;
  std::uint32_t offset = 0;

  bool operator==(const Place&) const = default;
  // These throw an InputError and a LimitError.
  [[noreturn]] void fail(std::string_view message) const;
  [[noreturn]] void exceed_limit(std::string_view message) const;
  void warn(std::string_view message) const;
};

class Node;

class Syntax {
 public:
  struct Entry {
    Form form;
    std::uint32_t token_offset;
    std::uint32_t token_length;
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t first_child;
    std::uint32_t child_count;
  };

  explicit Syntax(Source source) : source_(std::move(source)) {}
  Syntax(const Syntax&) = delete;
  Syntax& operator=(const Syntax&) = delete;

  const Source& source() const { return source_; }
  Node root() const;
  // Frees the nodes. Places stay valid.
  void drop_tree() {
    entries_ = decltype(entries_)();
    children_ = decltype(children_)();
  }

 private:
  friend class Node;
  friend class SyntaxBuilder;
  Source source_;
  std::string_view text_ = source_.text();
  std::vector<Entry> entries_;
  std::vector<std::uint32_t> children_;
  std::uint32_t root_ = 0;
};

// A handle on one node, which is also the range of its children.
class Node {
 public:
  class Iterator {
   public:
    Iterator(const Syntax* syntax, const std::uint32_t* at) : syntax_(syntax), at_(at) {}
    Node operator*() const { return {syntax_, *at_}; }
    void operator++() { ++at_; }
    bool operator==(const Iterator&) const = default;

   private:
    const Syntax* syntax_;
    const std::uint32_t* at_;
  };

  Node() = default;
  Node(const Syntax* syntax, std::uint32_t index) : syntax_(syntax), index_(index) {}

  Form form() const { return entry().form; }
  bool is(Form form) const { return entry().form == form; }
  std::string_view token() const { return syntax_->text_.substr(entry().token_offset, entry().token_length); }
  // All of the node's text, as written.
  std::string_view text() const { return syntax_->text_.substr(entry().begin, entry().end - entry().begin); }
  // The start of that text on one line, without comments.
  std::string excerpt() const;
  // The same for any two spellings of one sort.
  std::string canonical() const;

  Place place() const { return {&syntax_->source_, entry().begin}; }
  Place token_place() const { return {&syntax_->source_, entry().token_offset}; }
  [[noreturn]] void fail(std::string_view message) const { place().fail(message); }

  std::size_t size() const { return entry().child_count; }
  Node operator[](std::size_t index) const { return {syntax_, children()[index]}; }
  Node back() const { return (*this)[size() - 1]; }
  Iterator begin() const { return {syntax_, children()}; }
  Iterator end() const { return {syntax_, children() + size()}; }

  // For `f` and `f(x, y)` alike.
  Node head() const { return is(Form::kCall) ? (*this)[0] : *this; }
  std::vector<Node> arguments() const;
  // The operands of nested nodes of `form`, from left to right; the node itself if it has another form.
  std::vector<Node> flattened(Form form) const;
  // Of a root: the items of its sections of this form.
  std::vector<Node> items_in(Form section) const;
  // A quantifier, a lambda, a comprehension or a `whr`.
  bool binds() const {
    return is(Form::kComprehension) || is(Form::kWhere) ||
           (form() >= Form::kForall && form() <= Form::kLambda);
  }
  // Whether `test` holds of this node or of one below it.
  template <class Test>
  bool has(const Test& test) const {
    require_stack_room();
    if (test(*this)) return true;
    for (const Node child : *this) {
      if (child.has(test)) return true;
    }
    return false;
  }

 private:
  const Syntax::Entry& entry() const { return syntax_->entries_[index_]; }
  const std::uint32_t* children() const { return syntax_->children_.data() + entry().first_child; }

  const Syntax* syntax_ = nullptr;
  std::uint32_t index_ = 0;
};

inline Node Syntax::root() const { return {this, root_}; }

// Cuts a text that is too long for a message.
std::string shortened(std::string text);

}  // namespace munu::logic
