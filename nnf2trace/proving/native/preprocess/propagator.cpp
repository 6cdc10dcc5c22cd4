#include "preprocess/propagator.hpp"

namespace preprocess {

void Propagator::restart() {
    undo(0);
    for (; watched_ < clauses_.size(); watched_++) {
        const Clause &clause = clauses_[watched_];
        if (clause.gone || clause.size() < 2) continue;
        work_ += 4;
        watches_[clause.literals[0]].push_back({clause.literals[1], watched_, clause.size() == 2});
        watches_[clause.literals[1]].push_back({clause.literals[0], watched_, clause.size() == 2});
    }
}

void Propagator::clear() {
    undo(0);
    for (const Clause &clause : clauses_)
        for (Literal l : clause.literals) watches_[l].clear();
    watched_ = 0;
}

void Propagator::undo(size_t trail_size) {
    for (; trail.size() > trail_size; trail.pop_back()) value_[trail.back()] = value_[-trail.back()] = 0;
}

void Propagator::assign(Literal l, Id reason) {
    value_[l] = 1;
    value_[-l] = -1;
    reasons_[variable(l)] = reason;
    trail.push_back(l);
}

Id Propagator::assume(Literal l, Id reason) {
    size_t next = trail.size();
    assign(l, reason);
    Id conflict = no_clause;
    while (next < trail.size() && conflict == no_clause) conflict = visit_watches(-trail[next++]);
    return conflict;
}

Id Propagator::visit_watches(Literal falsified) {
    std::vector<Watch> &list = watches_[falsified];
    work_ += 2 + list.size() / 2;
    for (size_t i = list.size(); i--;) {
        Watch &watch = list[i];
        if (value_[watch.blocker] > 0 || watch.id == ignored) continue;
        Clause &clause = clauses_[watch.id];
        work_++;
        bool leaves = clause.gone;
        if (!leaves && !watch.binary) {
            Literals &literals = clause.literals;
            if (literals[0] == falsified) std::swap(literals[0], literals[1]);
            watch.blocker = literals[0];
            if (value_[watch.blocker] > 0) continue;
            const auto spare =
                std::find_if(literals.begin() + 2, literals.end(), [&](Literal l) { return value_[l] >= 0; });
            work_ += 1 + size_t(spare - literals.begin()) / 4;
            leaves = spare != literals.end();
            if (leaves) {
                std::swap(literals[1], *spare);
                watches_[literals[1]].push_back(watch);
            }
        }
        if (leaves) {
            watch = list.back();
            list.pop_back();
        } else if (value_[watch.blocker] < 0) {
            return watch.id;
        } else {
            assign(watch.blocker, watch.id);
        }
    }
    return no_clause;
}

Derivation Propagator::explain(Id start, Literal implied) {
    Derivation result;
    size_t open = 0;
    const auto use = [&](Id id, Literal skipped) {
        result.hints.push_back(id);
        for (Literal l : clauses_[id].literals) open += l != skipped && !std::exchange(seen_[variable(l)], true);
    };
    use(start, implied);
    auto at = trail.rbegin();
    for (; open; ++at) {
        if (!std::exchange(seen_[variable(*at)], false)) continue;
        open--;
        if (reason(*at) == no_clause)
            result.literals.push_back(-*at);
        else
            use(reason(*at), *at);
    }
    work_ += size_t(at - trail.rbegin()) / 4 + 4 * result.hints.size();
    if (implied) result.literals.push_back(implied);
    std::reverse(result.hints.begin(), result.hints.end());
    return result;
}

}  // namespace preprocess
