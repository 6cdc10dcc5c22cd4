// CDCL under the path of a walk. Each branch of the path is a level that search never undoes, and
// search decides only the variables of the component at hand.
#pragma once

#include <functional>

#include "search/activity.hpp"
#include "search/component.hpp"
#include "search/lemma_log.hpp"

namespace search {

enum class Logging {
    none,
    steps,    // standard MICE: lemmas hold in one component, omit the path, and go when the branch is settled
    hints,    // lemmas follow from the formula, stay, and remember their antecedents
    guarded,  // CPOG: like `hints`, but lemmas go as with `steps`, and so name only a component's own boundary
};

// Of a search for a model that falsifies a clause: there is none, it has one, or it has given up.
enum class Outcome { proved, satisfiable, undecided };

class Solver {
public:
    Solver(Variable variables, const ClauseTable &, Logging, std::function<void()> tick);

    LemmaLog log;
    uint64_t effort = 0;               // watches visited so far
    std::vector<double> conflicts_of;  // a slowly fading count per variable, for the counter's heuristic
    size_t lemma_bytes = SIZE_MAX;     // past this, it keeps fewer lemmas

    // Opens a level of the path, with a decision unless `literal` is 0, and propagates.
    void push(Literal literal);
    void pop();
    size_t depth() const { return path_.size(); }
    bool inconsistent() const { return conflict_ != none; }
    int8_t value(Literal l) const { return value_[l]; }

    // Proves that the path implies the clause, or finds a model of the component that falsifies it.
    Outcome derive(const Literals &clause, const Component &, int64_t conflicts);
    // Derives each literal in turn. An outcome other than `proved` is about `unproved()`.
    Outcome imply(const Literals &, const Component &, int64_t conflicts);
    Literal unproved() const { return unproved_; }
    // Keeps the clause that was derived last until the level is popped.
    void pin();
    // Where lemmas go with their branch: forgets them, and makes the implied literals part of the path.
    void settle(const Literals &);
    // The variable's literal in the last model that covered it.
    Literal in_model(Variable v) const { return model_[v] ? Literal(v) : -Literal(v); }
    // Whether the last model, with the path's literals put in, is one of the component. If so it stays that way.
    // With `was_model`, it is taken to have been one before the last level, and less is looked at.
    bool mend_model(const Component &, bool was_model);
    void prefer(Literal l) { phase_[variable(l)] = l > 0; }
    Literals model(const Component &) const;
    // The component's literals that hold on the path.
    void implied(const Component &, Literals &out) const;

    ClauseIds lemma_ids() const;
    // With Logging::steps: the lemmas that the level's conclusions rest on, in order.
    ClauseIds step_roots() const;
    // With hints: a clause for each literal, unit under the path and the literals before it.
    // Reorders the literals, and settles them. `clauses` gets the literals of each, and a 0.
    void reasons(Literals &, ClauseIds &out, Literals *clauses = nullptr);
    // With hints: a clause that the path reduces to part of `clause`, which was derived last.
    ClauseId reason(const Literals &clause, Literals *clauses = nullptr);

private:
    using Ref = uint32_t;  // a clause's place in the arena
    static constexpr Ref none = UINT32_MAX;
    enum Field { size_field, id_field, glue_field, used_field, cursor_field, header };
    struct Watch {
        Literal blocker;
        uint32_t ref : 31, binary : 1;
    };
    struct Assigned {
        uint32_t level, position;
        Ref reason;
    };
    struct Level {
        size_t given, pinned, units;
        Ref conflict;
    };

    const Logging logging_;
    const std::function<void()> tick_;
    std::vector<int32_t> arena_;
    Ref first_lemma_ = 0;
    std::vector<Ref> pinned_, units_;
    ByLiteral<std::vector<Watch>> watches_;
    ByLiteral<int8_t> value_;
    Bitmap is_assigned_;
    std::vector<Assigned> assigned_;
    Literals trail_;
    std::vector<size_t> level_starts_;
    size_t propagated_ = 0, settled_ = 0, justified_ = 0, units_asserted_ = 0;
    std::vector<Level> path_;
    std::vector<Variable> given_;
    std::vector<uint8_t> is_given_, phase_, model_, seen_;
    Ref conflict_ = none, derived_ = none;
    Literal unproved_ = 0;

    Activity activity_;
    std::vector<Variable> candidates_;
    std::vector<uint8_t> is_candidate_;
    size_t next_candidate_ = 0;
    bool by_activity_ = false;
    uint64_t conflicts_ = 0, next_tick_ = 0;
    size_t lemmas_ = 0, lemma_limit_ = 600;
    uint64_t streak_ = 0;  // the conflicts of the search at hand, over all its slices
    uint64_t last_streak_ = 0;
    double hardness_ = 0;  // of recent searches, in conflicts

    Literals lemma_;
    ClauseIds hints_;
    std::vector<Variable> touched_, chain_;
    std::vector<std::pair<Variable, uint32_t>> descent_;
    std::vector<uint64_t> level_stamps_;

    Span<Literal> literals(Ref ref) {
        Literal *first = arena_.data() + ref + header;
        return {first, first + arena_[ref + size_field]};
    }
    ClauseId id(Ref ref) const { return ClauseId(arena_[ref + id_field]); }
    uint32_t level() const { return uint32_t(level_starts_.size()); }
    uint32_t level(Literal l) const { return assigned_[variable(l)].level; }
    uint32_t floor() const { return uint32_t(path_.size()); }
    bool hinted() const { return logging_ == Logging::hints || logging_ == Logging::guarded; }
    bool forgets() const { return logging_ == Logging::steps || logging_ == Logging::guarded; }
    // Literals up to this level are left out of lemmas.
    uint32_t base() const { return logging_ == Logging::steps ? floor() : 0; }

    void mark(Variable v, uint8_t as) {
        seen_[v] = as;
        touched_.push_back(v);
    }

    // propagation.cpp
    Ref store(const Literals &, ClauseId, int32_t glue);
    void watch(Ref);
    void assign(Literal, Ref reason);
    void assert_unit(Ref);
    void assert_learnt_units();
    Ref propagate();
    void propagate_path();
    void undo(size_t trail_size);
    void backtrack(uint32_t level);
    void give(Variable);

    // cdcl.cpp
    Outcome search(const Literals &clause, const Component &, int64_t &conflicts);
    Variable next_decision(const Component &, bool conflicted);
    void reset_decisions();
    Outcome note_end(Outcome);
    void reduce();
    void forget_lemmas();

    // analysis.cpp
    void learn(Ref conflict);
    bool redundant(Variable);
    void conclude(Literal implied);
    Ref add_lemma(int32_t glue);
    void justify_units();
    template <class Stop>
    void explain(Ref, Stop);
    ClauseId reason_from(Ref, const Literals &clause, Literals *clauses);
};

}  // namespace search
