// The functions with names like `@succ_pos`, to which mCRL2's rewriter reduces open terms and which its
// printers then show. Each is read as a macro for ordinary data.
#include <algorithm>

#include "runtime/base/diagnostics.hpp"
#include "runtime/logic/syntax/builder.hpp"
#include "runtime/logic/types/typer.hpp"

namespace munu::logic {
namespace {

// `@S` is the sort of the elements. Names that end in `_` are functions on those; as a parameter, such a name
// matches itself alone. mCRL2 keeps a set or a bag as a function with a finite collection of exceptions.
constexpr std::string_view kInternalForms = R"(eqn
@c0 = 0;  @c1 = 1;  @cNat(@p) = Pos2Nat(@p);  @cInt(@n) = Nat2Int(@n);  @cNeg(@p) = -@p;
@cDub(@b, @p) = 2 * @p + if(@b, 1, 0);  @dub(@b, @n) = 2 * @n + if(@b, 1, 0);  @dubsucc(@n) = 2 * @n + 1;
@cReal(@i, @p) = @i / @p;  @redfrac(@i, @j) = @i / @j;
@succ_pos(@p) = @p + 1;  @succ_nat(@n) = @n + 1;  @pospred(@p) = max(1, @p - 1);  @natpred(@n) = max(0, @n - 1);
@plus_pos(@p, @q) = @p + @q;  @plus_nat(@m, @n) = @m + @n;  @monus(@m, @n) = max(0, @m - @n);
@add_with_carry(@m, @n) = @m + @n + 1;  @addc(@b, @p, @q) = @p + @q + if(@b, 1, 0);
@gtesubtb(@b, @p, @q) = max(0, @p - @q - if(@b, 1, 0));  @times_ordered(@m, @n) = @m * @n;  @div2(@n) = @n div 2;
@equals_zero(@n) = @n == 0;  @not_equals_zero(@n) = @n != 0;  @equals_one(@n) = @n == 1;
@is_odd(@n) = @n mod 2 == 1;  @even(@n) = @n mod 2 == 0;
@swap_zero(@m, @n) = if(@n == 0, @m, if(@n == @m, 0, @n));

@func_update(@f, @k, @v) = @f[@k -> @v];  @func_update_stable(@f, @k, @v) = @f[@k -> @v];

@false_ = lambda @x: @S. false;  @true_ = lambda @x: @S. true;  @not_(@f) = lambda @x: @S. !@f(@x);
@and_(@f, @g) = lambda @x: @S. @f(@x) && @g(@x);  @or_(@f, @g) = lambda @x: @S. @f(@x) || @g(@x);
@fset_cons(@e, @s) = {@e} + @s;  @fset_insert(@e, @s) = {@e} + @s;  @fset_cinsert(@e, @b, @s) = if(@b, {@e} + @s, @s);
@setfset(@s) = @s;  @setcomp(@f) = {@x: @S | @f(@x)};
@set(@false_, @s) = @s;  @set(@f, @s) = {@x: @S | @f(@x) != (@x in @s)};
@fset_union(@f, @g, @s, @t) = {@x: @S | (@f(@x) || @g(@x)) != (@x in @set(@f, @s) || @x in @set(@g, @t))};
@fset_inter(@f, @g, @s, @t) = {@x: @S | (@f(@x) && @g(@x)) != (@x in @set(@f, @s) && @x in @set(@g, @t))};

@zero_ = lambda @x: @S. 0;  @one_ = lambda @x: @S. Pos2Nat(1);  @add_(@f, @g) = lambda @x: @S. @f(@x) + @g(@x);
@min_(@f, @g) = lambda @x: @S. min(@f(@x), @g(@x));  @monus_(@f, @g) = lambda @x: @S. @monus(@f(@x), @g(@x));
@Nat2Bool_(@f) = lambda @x: @S. @f(@x) != 0;  @Bool2Nat_(@f) = lambda @x: @S. if(@f(@x), 1, 0);
@fbag_cons(@e, @n, @b) = {@e: @n} + @b;  @fbag_insert(@e, @n, @b) = {@e: @n} + @b;
@fbag_cinsert(@e, @n, @b) = {@e: @n} + @b;
@bagfbag(@b) = @b;  @bagcomp(@f) = {@x: @S | @f(@x)};  @fset2fbag(@s) = Set2Bag(@s);
@bag(@zero_, @b) = @b;  @bag(@f, @b) = {@x: @S | @swap_zero(@f(@x), count(@x, @b))};
@fbag2fset(@zero_, @b) = Bag2Set(@b);  @fbag2fset(@f, @b) = {@x: @S | (@f(@x) != 0) != (@x in @bag(@f, @b))};
@fbag_join(@f, @g, @b, @c) =
  {@x: @S | @swap_zero(@f(@x) + @g(@x), count(@x, @bag(@f, @b)) + count(@x, @bag(@g, @c)))};
@fbag_inter(@f, @g, @b, @c) =
  {@x: @S | @swap_zero(min(@f(@x), @g(@x)), min(count(@x, @bag(@f, @b)), count(@x, @bag(@g, @c))))};
@fbag_diff(@f, @g, @b, @c) =
  {@x: @S | @swap_zero(@monus(@f(@x), @g(@x)), @monus(count(@x, @bag(@f, @b)), count(@x, @bag(@g, @c))))};
)";

bool is_internal_function(Node node) {
  const std::string_view name = node.head().token();
  return name.starts_with('@') && name.ends_with('_');
}

bool matches_internal(Node use, Node pattern) {
  if (use.head().token() != pattern.head().token() || use.size() != pattern.size()) return false;
  for (std::size_t index = 1; index < pattern.size(); ++index) {
    if (is_internal_function(pattern[index]) && use[index].token() != pattern[index].token()) return false;
  }
  return true;
}

}  // namespace

TermId Typer::infer_internal(Node node, SortId hint) {
  if (!internal_forms_) {
    const Source source = Source::from_text("internal forms", kInternalForms);
    internal_forms_ = spec_.texts.emplace_back(parse(source, TextKind::kSections))->root()[0][1];
  }
  for (const Node definition : *internal_forms_) {
    if (node.head().is(Form::kName) && matches_internal(node, definition[0]))
      return expand_internal(node, definition, hint);
  }
  if (node.is(Form::kCall) && (is_internal_function(node[0]) || node[0].is(Form::kCall))) {
    const SortId element = terms_.sort(infer(node[1]));
    return apply(node, infer(node[0], spec_.sorts.function({&element, 1}, kBoolSort)));
  }
  node.fail("munu knows no internal function '" + std::string(node.head().token()) + "' of mCRL2 with " +
            std::to_string(node.arguments().size()) + " argument(s)");
}

TermId Typer::expand_internal(Node node, Node definition, SortId hint) {
  const Nodes arguments = node.arguments();
  TermList values(arguments.size());
  SortId element = kUndeterminedSort;
  const auto note_element = [&](SortId sort) {
    const Sort& known = spec_.sorts[sort];
    if (known.kind > SortKind::kList) element = spec_.sorts.join(element, known.parts[0]).value_or(element);
  };
  note_element(hint);
  for (std::size_t index = 0; index < values.size(); ++index) {
    if (is_internal_function(arguments[index])) continue;
    values[index] = infer(arguments[index]);
    note_element(terms_.sort(values[index]));
  }
  for (std::size_t index = 0; index < values.size(); ++index) {
    if (!is_internal_function(arguments[index]) || is_internal_function(definition[0][index + 1])) continue;
    values[index] = infer(arguments[index], spec_.sorts.function({&element, 1}, kBoolSort));
    note_element(terms_.sort(values[index]));
  }
  const bool needs_element = definition[1].text().find("@S") != std::string_view::npos;
  if (needs_element && !spec_.sorts[element].determined)
    node.fail("nothing here says what the elements of '" + node.excerpt() + "' are");

  const std::size_t outer_names = bound_.size();
  for (std::size_t index = 0; index < values.size(); ++index) {
    const Node parameter = definition[0][index + 1];
    if (is_internal_function(parameter)) continue;
    bound_.push_back(parameter.token());
    scope_[parameter.token()].push_back(values[index]);
  }
  const SortId outer_element = std::exchange(spec_.sort_names["@S"], element);
  std::optional<TermId> term;
  try {
    term = infer(definition[1], hint);
  } catch (const InputError&) {
    term.reset();
  }
  spec_.sort_names["@S"] = outer_element;
  unbind(bound_.size() - outer_names);
  if (!term) node.fail("the arguments of '" + node.excerpt() + "' do not have the sorts that it takes");
  return *term;
}

}  // namespace munu::logic
