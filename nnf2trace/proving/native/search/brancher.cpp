#include "search/brancher.hpp"

#include <cmath>
#include <stdexcept>

namespace search {
namespace {

constexpr double conflict_weight = 10;
constexpr size_t least_kernel = 16;    // variables
constexpr size_t projected_share = 3;  // one in this many must be replaced
constexpr uint32_t most_failures = 1024, free_kernels = 256;
constexpr double last_resort = -1e9;

}  // namespace

Brancher::Brancher(Space &space, Solver &solver, std::vector<double> priority, bool kernels)
    : space(space),
      solver(solver),
      priority_(std::move(priority)),
      kernels_(kernels),
      representative_(space.variables + 1) {
    if (priority_.size() != representative_.size()) throw std::invalid_argument("each variable needs a priority");
    for (Variable v = 0; v <= space.variables; v++) {
        most_occurrences_.push_back(float(space.whole().table->holding(v).size()));
        // Deciding a variable of one clause separates nothing, and a long clause would be peeled a literal at a time.
        if (most_occurrences_[v] < 2) priority_[v] = last_resort;
    }
}

Outcome Brancher::solve(const Component &component, Literal literal, int64_t conflicts) {
    if (literal && !solver.inconsistent() && solver.in_model(variable(literal)) == literal) return Outcome::satisfiable;
    // A dropped clause may imply a hidden literal that the model lacks, so then only its shown literals are sure.
    const bool is_mended = literal && solver.mend_model(component, !space.projects());
    return is_mended ? Outcome::satisfiable : solver.derive({}, component, conflicts);
}

// The score is VSADS plus the priority, as in Korhonen and Jarvisalo's SharpSAT-TD.
// Occurrences take time to count, so that is done only for the variables that they could make the best.
template <class Occurrences>
Variable Brancher::best_variable(const Component &component, Occurrences occurrences) {
    double floor = -INFINITY;
    candidates_.clear();
    space.shown(component.variables).each([&](Variable v) {
        const double bonus = conflict_weight * solver.conflicts_of[v] + priority_[v];
        floor = std::max(floor, bonus);
        if (bonus + most_occurrences_[v] >= floor) candidates_.emplace_back(v, bonus);
    });
    Variable best = 0;
    double best_score = -INFINITY;
    for (auto [v, bonus] : candidates_) {
        if (bonus + most_occurrences_[v] < std::max(floor, best_score)) continue;
        const double score = bonus + occurrences(v);
        if (score <= best_score) continue;
        best = v;
        best_score = score;
    }
    return best;
}

Variable Brancher::choose(const Component &component, Equivalences &equivalences) {
    equivalences.clear();
    if (space.is_long_clause(component)) return space.shown(component.variables).first();
    const size_t size = component.variables.size();
    // Kernels that help keep the search short. The more there have been, the larger a component must be to get one.
    const size_t least_size = least_kernel + (std::max(made_, free_kernels) - free_kernels) / 2;
    // Looking for equivalences costs a sort, so it is done less often while it finds too few.
    const bool look = kernels_ && size >= least_size && paused_++ >= failures_ / 4;
    Variable best = 0;
    space.with_occurrences(component, [&](auto occurrences) { best = best_variable(component, occurrences); });
    if (look) {
        find_equivalences(component, equivalences);
        // Under projection a kernel must do more, since no blocked clause is dropped in its core.
        const size_t found = equivalences.size();
        if (found * (space.projects() ? std::min(found, projected_share) : found) < size) equivalences.clear();
        failures_ = equivalences.empty() ? std::min(failures_ + 1, most_failures) : 0;
        paused_ = 0;
        made_ += !equivalences.empty();
    }
    return equivalences.empty() ? best : 0;
}

Literal Brancher::find(Literal l) {
    const auto above = [&](Literal m) { return m < 0 ? -representative_[variable(m)] : representative_[variable(m)]; };
    for (; above(l) != l; l = above(l)) representative_[variable(l)] = l < 0 ? -above(above(l)) : above(above(l));
    return l;
}

void Brancher::find_equivalences(const Component &component, Equivalences &equivalences) {
    binaries_.clear();
    space.each_clause(component, [&](Span<const Literal> clause) {
        if (clause.size() != 2) return;
        // A clause and its mirror image, with both signs flipped, differ only in the last bit.
        const uint64_t pair = uint64_t(variable(clause[0])) << 30 | variable(clause[1]);
        binaries_.push_back(pair << 2 | uint64_t((clause[0] < 0) != (clause[1] < 0)) << 1 | (clause[0] < 0));
    });
    std::sort(binaries_.begin(), binaries_.end());
    component.variables.each([&](Variable v) { representative_[v] = Literal(v); });
    const auto rank = [&](Literal l) {
        const Variable v = variable(l);
        return std::make_pair(space.is_shown(v), priority_[v] + most_occurrences_[v]);
    };
    for (size_t i = 1; i < binaries_.size(); i++) {
        const uint64_t bits = binaries_[i];
        if ((bits ^ binaries_[i - 1]) != 1) continue;
        const Literal second = Literal(bits >> 2 & ((1 << 30) - 1));
        Literal kept = find(Literal(bits >> 32));
        Literal replaced = find(bits & 2 ? second : -second);
        if (variable(kept) == variable(replaced)) continue;
        if (rank(kept) < rank(replaced)) std::swap(kept, replaced);
        representative_[variable(replaced)] = replaced < 0 ? -kept : kept;
    }
    component.variables.each([&](Variable v) {
        const Literal x = find(Literal(v));
        if (variable(x) != v) equivalences.emplace_back(std::abs(x), x < 0 ? -Literal(v) : Literal(v));
    });
}

void Brancher::equate(const Component &component, const Equivalences &equivalences) {
    for (auto [x, l] : equivalences)
        for (Literal sign : {1, -1}) {
            if (solver.derive({-sign * x, sign * l}, component, INT64_MAX) != Outcome::proved)
                throw std::invalid_argument("an equivalence does not hold");
            solver.pin();
        }
}

}  // namespace search
