#include "walk/replay.hpp"

namespace search {

Replay::Replay(Space &space, Solver &solver, NormalForm &form)
    : space_(space), solver_(solver), form_(form), lives_(form.size()), uses_(form.uses()), in_term_(space.variables) {}

Move Replay::choose(Frame &frame) {
    const Factor factor = frame.advice->front();
    if (factor == anything) return choose_freely(frame);
    if (!form_.is_equivalence(factor)) {
        Life &life = lives_[factor];
        visited += life == Life::unseen;
        life = life <= Life::seen ? Life::seen : Life::lasting;
    }
    if (form_.is_kernel(factor)) frame.equivalences = form_.equivalences(factor);
    frame.decision = -Literal(form_.seed(factor));
    return form_.is_kernel(factor) ? Move::kernelize : Move::decide;
}

// A shown variable that the solver has assigned comes first, since its other side shows the DAG wrong at once.
Move Replay::choose_freely(Frame &frame) {
    if (!space_.has_shown(*frame.component)) {
        frame.literals = solver_.model(*frame.component);
        return Move::witness;
    }
    Variable best = 0;
    space_.with_occurrences(*frame.component, [&](auto occurrences) {
        std::pair<bool, uint32_t> best_rank;
        space_.shown(frame.component->variables).each([&](Variable v) {
            const std::pair rank{solver_.value(Literal(v)) != 0, occurrences(v)};
            if (best && rank <= best_rank) return;
            best = v;
            best_rank = rank;
        });
    });
    frame.decision = solver_.value(Literal(best)) < 0 ? Literal(best) : -Literal(best);
    return Move::decide;
}

bool Replay::is_last_use(const Advice &advice) {
    const Factor factor = advice.front();
    if (factor >= form_.size() || lives_[factor] != Life::seen || --uses_[factor]) return false;
    lives_[factor] = Life::spent;
    return true;
}

Entry Replay::enter(Frame &frame, bool) {
    if (frame.is_root()) {
        if (!form_.root(term_)) return Entry::empty;
    } else if (frame.advice->front() == anything) {
        term_ = {{frame.decision}, {}, {}};
    } else {
        form_.arm(frame.advice->front(), frame.decision, term_);
        term_.factors.insert(term_.factors.end(), frame.advice->begin() + 1, frame.advice->end());
    }
    if (std::any_of(term_.factors.begin(), term_.factors.end(), [&](Factor f) { return form_.is_equivalence(f); }))
        resolve_equivalences();
    std::swap(frame.literals, term_.literals);
    return Entry::open;
}

// An equivalence whose variable is assigned is a literal. Inner ones come first, so one pass will do.
void Replay::resolve_equivalences() {
    for (Literal l : term_.literals) in_term_[l] = true;
    size_t kept = 0;
    Term implied;
    for (Factor factor : term_.factors) {
        const Literal x = Literal(form_.seed(factor));
        if (!in_term_[x] && !in_term_[-x]) {
            term_.factors[kept++] = factor;
            continue;
        }
        form_.arm(factor, in_term_[x] ? x : -x, implied);
        term_.literals.push_back(implied.literals[1]);
        in_term_[implied.literals[1]] = true;
    }
    term_.factors.resize(kept);
    for (Literal l : term_.literals) in_term_[l] = false;
}

void Replay::split(Frame &frame) {
    // A projected DAG says nothing of hidden variables, so they get what propagation gives.
    if (space_.projects()) {
        solver_.implied(frame.subject(), implied_);
        std::copy_if(implied_.begin(), implied_.end(), back_inserter(frame.literals),
                     [&](Literal l) { return !space_.is_shown(variable(l)); });
    }
    distribute(frame, unblocked(frame));
    require_advice(frame);
}

void Replay::distribute(Frame &frame, const Component &subject, Factor host, const std::vector<Variable> &guests) {
    ties_.seeds.clear();
    for (Factor factor : term_.factors) ties_.seeds.push_back(form_.seed(factor));
    const auto scope = [&](size_t i, std::vector<Variable> &out) {
        form_.scope(term_.factors[i], out);
        if (term_.factors[i] == host) out.insert(out.end(), guests.begin(), guests.end());
    };
    ties_.scope = std::ref(scope);
    space_.split(subject, frame.literals, frame.split, &ties_);
    frame.advices.assign(frame.split.parts.size(), {});
    for (size_t i = 0; i < term_.factors.size(); i++) frame.advices[ties_.owners[i]].push_back(term_.factors[i]);
}

void Replay::require_advice(Frame &frame) {
    const auto is_shown = [&](Literal l) { return space_.is_shown(variable(l)); };
    for (size_t i = 0; i < frame.advices.size(); i++) {
        if (!frame.advices[i].empty()) continue;
        Literals falsifying;
        space_.each_clause(frame.split.parts[i], [&](Span<const Literal> clause) {
            if (falsifying.empty() && std::all_of(clause.begin(), clause.end(), is_shown))
                std::transform(clause.begin(), clause.end(), back_inserter(falsifying), std::negate());
        });
        if (!falsifying.empty()) throw Mismatch{falsifying, false};
        frame.advices[i] = {anything};
    }
}

PartialReplay::PartialReplay(Brancher &brancher, NormalForm &form, std::vector<uint8_t> flags, bool complete,
                             bool low_first, Compare compare, Tick tick)
    : Replay(brancher.space, brancher.solver, form),
      search_(brancher, solver_, nullptr, low_first),
      flags_(std::move(flags)),
      complete_(complete),
      compare_(std::move(compare)),
      tick_(std::move(tick)) {}

bool PartialReplay::any(const std::vector<uint32_t> &nodes, Flag flag) const {
    return std::any_of(nodes.begin(), nodes.end(), [&](uint32_t node) { return flags_.at(node) & flag; });
}

Move PartialReplay::choose(Frame &frame) {
    if (!searches(frame)) return Replay::choose(frame);
    if (frame.advice->empty()) return search_.choose(frame);
    if (frame.advice->front() == unknown && !complete_) return Move::leave_unknown;
    // The search starts from a model.
    while (solver_.derive({}, *frame.component, conflicts_per_slice) == Outcome::undecided)
        if (tick_()) return Move::leave_unknown;
    return search_.choose(frame);
}

Entry PartialReplay::enter(Frame &frame, bool winding_up) {
    if (searches(frame)) return search_.enter(frame, winding_up);
    const Entry said = Replay::enter(frame, winding_up);
    const bool inherited = !branches_.empty() && branches_.back().in_doubt;
    branches_.push_back({inherited || any(term_.factors, hollow) || any(term_.leaves, hollow), {}});
    return said;
}

void PartialReplay::split(Frame &frame) {
    if (searches(frame)) return search_.split(frame);
    distribute(frame, frame.subject());
    const bool is_known = !any(term_.leaves, has_unknown);
    if (is_known) branches_.back().known_leaves = term_.leaves;
    std::vector<Variable> orphans;
    for (size_t i = 0; i < frame.advices.size(); i++) {
        if (!frame.advices[i].empty() || !space_.has_shown(frame.split.parts[i])) continue;
        if (term_.leaves.empty())
            orphans.push_back(frame.split.parts[i].variables.first());
        else
            frame.advices[i] = {is_known ? known : unknown};
    }
    // Clauses that no factor speaks of must be for the leaves further down, so they go along.
    const auto host =
        std::find_if(term_.factors.begin(), term_.factors.end(), [&](Factor f) { return any({f}, has_leaf); });
    if (!orphans.empty() && host != term_.factors.end()) distribute(frame, frame.subject(), *host, orphans);
    require_advice(frame);
}

void PartialReplay::pop(const Frame &frame) {
    if (searches(frame)) return;
    if (const std::vector<uint32_t> &leaves = branches_.back().known_leaves; !leaves.empty()) {
        size_t variables = 0;
        std::vector<nb::object> counts;
        for (size_t i = 0; i < frame.claims.size(); i++) {
            if (frame.advices[i].front() != known) continue;
            variables += space_.shown(frame.split.parts[i].variables).size();
            counts.push_back(frame.claims[i].models);
        }
        compare_(leaves, variables, counts);
    }
    branches_.pop_back();
}

}  // namespace search
