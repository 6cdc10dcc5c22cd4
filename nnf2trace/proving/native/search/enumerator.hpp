// CDCL with chronological backtracking, which lists disjoint partial models without blocking clauses
// (Mohle and Biere, GCAI 2019). The comments name the rules of their Figure 3.
// Hidden variables are decided last and never flipped, so the shown literals of the models are disjoint too.
#pragma once

#include <functional>

#include "search/activity.hpp"
#include "search/component.hpp"

namespace search {

class Enumerator {
public:
    Enumerator(Variable variables, const ClauseTable &, const std::vector<Variable> &hidden,
               std::function<void()> tick);

    std::vector<uint64_t> cubes_of_size;

    // Goes on to the next model. False if there is none, or if it `may_pause` and is due to look at the clock.
    bool next(bool may_pause);
    void sorted_cube(Literals &) const;
    bool ended() const { return ended_ || (at_model_ && shown_levels() == 0); }

private:
    using Ref = uint32_t;
    // A flipped decision has the negated decisions for its reason, a clause that is never stored.
    static constexpr Ref decided = UINT32_MAX, flipped = UINT32_MAX - 1, none = UINT32_MAX - 2;
    struct Clause {
        Literals literals;
        uint64_t used = 0;
    };
    struct Watch {
        Literal blocker;
        Ref ref;
    };
    struct Level {
        size_t start, parked;
    };

    const std::function<void()> tick_;
    const bool projected_;
    std::vector<Clause> clauses_;
    size_t inputs_ = 0, propagated_ = 0;
    std::vector<Ref> vacant_;
    ByLiteral<std::vector<Watch>> watches_;
    ByLiteral<std::vector<Ref>> occurrences_;
    ByLiteral<int8_t> value_;
    std::vector<uint32_t> level_;
    std::vector<Ref> reason_;
    std::vector<uint8_t> phase_, seen_, hidden_;
    Literals trail_, lemma_;  // the trail is not in order of levels
    std::vector<Level> levels_;
    std::vector<Variable> parked_;  // unassigned, but in no clause that is still open
    Activity shown_activity_, hidden_activity_;
    uint64_t conflicts_ = 0, effort_ = 0;
    bool at_model_ = false, ended_ = false;

    Activity &activity(Variable v) { return hidden_[v] ? hidden_activity_ : shown_activity_; }
    uint32_t shown_levels() const;
    void watch(Ref);
    void assign(Literal, uint32_t level, Ref reason);
    Ref propagate();
    void backtrack(uint32_t level);
    void flip(uint32_t level);
    void back_false(Ref conflict);
    bool matters(Variable);
    bool decide();
    void reduce();
};

}  // namespace search
