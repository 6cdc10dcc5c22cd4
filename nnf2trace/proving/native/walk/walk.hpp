// The one search over components: branch, take the implied literals, split, look up.
//
// A guide picks the branches, the solver shows what the guide says of them, and a sink writes it down.
#pragma once

#include <deque>

#include "search/cache.hpp"
#include "walk/frame.hpp"

namespace search {

class Walk {
public:
    // Called when the solver has not derived a clause in `patience` conflicts, to teach it lemmas.
    using Help = std::function<void(const Component &, const Literals &)>;

    Walk(Space &, Solver &, Guide &, Sink &, Arithmetic &, size_t cache_bytes, Tick);

    uint64_t decisions = 0;
    int64_t patience = INT64_MAX;
    Help help;

    uint64_t effort() const { return space_.effort + solver_.effort; }
    // Begins with the whole formula, or with a component whose model the solver has.
    void start();
    void start(const Component &);
    // The claim of what was started, or an empty one if the effort runs out first.
    Claim resume(uint64_t effort);
    // Between two calls of `resume` in a search: what it has counted, with one model of each part that is to come.
    Claim so_far();
    // Between two calls of `resume` in a search that cannot finish: goes for a good lower bound, and ends soon.
    // Each decision takes the side of the `heavy` literals first, and the other only if that took little `effort`.
    void dive(const Literals &heavy, uint64_t effort);
    // Drops what was started. The components that were finished stay cached; the solver's model no longer holds.
    void abandon();
    // The open frames, from the root down.
    size_t depth() const { return depth_; }
    const Frame &frame(size_t i) const { return frames_[i]; }

private:
    Space &space_;
    Solver &solver_;
    Guide &guide_;
    Sink &sink_;
    Arithmetic &arithmetic_;
    const Tick tick_;
    Cache<Claim> cache_;
    std::deque<Frame> frames_;  // kept beyond depth_, for the room in their vectors
    size_t depth_ = 0, solver_depth_ = 0;
    Component given_;
    Claim result_;
    uint32_t names_ = 0;
    std::vector<std::pair<uint32_t, uint32_t>> retracted_;  // disjoint ranges of names, in order
    std::deque<std::pair<Key, uint32_t>> spent_;            // claims that the guide has done with, and their bytes
    size_t spent_bytes_ = 0;
    uint64_t next_tick_ = 0;
    bool winding_up_ = false;
    Literals heavy_;  // by variable, in a dive
    uint64_t cheap_ = UINT64_MAX;
    uint32_t astray_ = 0;  // the part where the walk had left the heavy literals when the dive began

    Frame &add_frame(const Component &, const Advice &, Key, uint32_t name);
    void visit(const Component &, const Advice &);
    void kernelize(Frame &);
    void witness(Frame &);
    void leave_unknown(Frame &, bool seek_model);
    void close(Frame &, Claim);
    void hand_up(Claim, const Component &, const Advice &, Key);
    void begin_branch(Frame &, Literal decision);
    void enter(Frame &);
    void leave(Frame &);
    bool skips_second_branch(const Frame &) const;
    bool is_retracted(uint32_t name) const;
    void settle(Outcome, const Component &, const Literals &clause);
    void entail(const Component &, const Literals &clause);
    bool imply(const Component &, const Literals &);
};

}  // namespace search
