#include "runtime/values/staging.hpp"

#include <algorithm>
#include <numeric>

namespace munu::values {
namespace {

// Settling inner loops first repeats them for each round of the outer ones, so its cost grows with the depth.
constexpr int kDeepestLoop = 5;
// Code has little more than one edge a point. A denser part will not fall apart without its head.
constexpr double kMostEdgesPerPoint = 1.5;

class StageFinder {
 public:
  explicit StageFinder(Digraph& readers)
      : readers_(readers), is_entered_(readers.size(), false), marks_(readers.size(), 0) {
    stages_.of_point.resize(readers.size());
  }

  Stages find() {
    Array<Vertex> all(readers_.size());
    std::iota(all.begin(), all.end(), Vertex{0});
    order(all, 0);
    return std::move(stages_);
  }

 private:
  void add_stage(std::span<const Vertex> points) {
    for (const Vertex point : points) stages_.of_point[point] = stages_.count;
    ++stages_.count;
  }

  void note_exits(std::span<const Vertex> points) {
    for (const Vertex point : points) {
      for (const Vertex reader : readers_.successors(point)) is_entered_[reader] = true;
    }
  }

  bool is_sparse(std::span<const Vertex> points) {
    ++mark_;
    for (const Vertex point : points) marks_[point] = mark_;
    std::size_t edges = 0;
    for (const Vertex point : points) {
      for (const Vertex reader : readers_.successors(point)) edges += marks_[reader] == mark_ ? 1U : 0U;
    }
    return static_cast<double>(edges) <= kMostEdgesPerPoint * static_cast<double>(points.size());
  }

  void order(std::span<const Vertex> points, int depth) {
    const Sccs sccs = readers_.components_within(points);
    for (Sccs::Index index = sccs.count(); index-- > 0;) {
      const std::span<const Vertex> part = sccs.members(index);
      if (part.size() == 1 || depth == kDeepestLoop || !is_sparse(part)) {
        add_stage(part);
        note_exits(part);
        continue;
      }
      std::vector<Vertex> body(part.begin(), part.end());
      const auto entry =
          std::find_if(body.begin(), body.end(), [&](Vertex point) { return is_entered_[point]; });
      std::rotate(body.begin(), entry == body.end() ? body.begin() : entry, body.end());
      add_stage(std::span(body).first(1));
      note_exits(std::span(body).first(1));
      order(std::span(body).subspan(1), depth + 1);
    }
  }

  Digraph& readers_;
  std::vector<bool> is_entered_;  // from a point that has its stage
  Array<std::uint32_t> marks_;
  std::uint32_t mark_ = 0;
  Stages stages_;
};

}  // namespace

Stages find_stages(Digraph& readers) { return StageFinder(readers).find(); }

}  // namespace munu::values
