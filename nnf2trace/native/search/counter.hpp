// The exact counter's inner loop: the walk of search/walk.py, with a heuristic for a guide and no proof.
#pragma once

#include <deque>

#include "search/brancher.hpp"
#include "search/cache.hpp"

namespace search {

// The algebra makes the values, be they counts or nodes: zero(), branch(literals, free, parts),
// decision(low, high) and kernel(equivalences, core).
template <class Algebra>
class Counter {
public:
    using Value = typename Algebra::Value;

    Counter(Brancher &brancher, Algebra algebra, size_t cache_bytes, std::function<void()> tick)
        : brancher_(brancher),
          solver_(brancher.solver),
          algebra_(std::move(algebra)),
          cache_(cache_bytes),
          tick_(std::move(tick)) {}

    uint64_t decisions = 0;

    // The value of a component whose model the solver has, or an empty value if the effort runs out.
    // Then the solver is left deep in the search, for `resume` or `abandon`.
    Value count(const Component &component, uint64_t effort) {
        if (const Value *known = cache_.find(component.key)) return *known;
        root_ = component, root_depth_ = solver_.depth();
        open(root_);
        return resume(effort);
    }

    Value resume(uint64_t effort) {
        for (const uint64_t limit = brancher_.effort() + effort; depth_ && brancher_.effort() <= limit;) {
            if (brancher_.effort() > next_tick_) next_tick_ = brancher_.effort() + effort_per_tick, tick_();
            Frame &frame = frames_[depth_ - 1];
            if (frame.outcome == Outcome::undecided) {
                enter(frame);
            } else if (frame.parts.size() < frame.split.parts.size()) {
                const Component &part = frame.split.parts[frame.parts.size()];
                if (const Value *known = cache_.find(part.key))
                    frame.parts.push_back(*known);
                else
                    open(part);
            } else if (Value value = leave(frame)) {
                cache_.store(frame.component->key, value, algebra_.bytes(value));
                if (--depth_ == 0) return value;
                frames_[depth_ - 1].parts.push_back(std::move(value));
            }
        }
        return {};
    }

    // The components that were finished stay cached. The solver's model no longer holds.
    void abandon() {
        while (depth_ && solver_.depth() > root_depth_) solver_.pop();
        depth_ = 0;
    }

private:
    struct Frame {
        const Component *component;
        Literal decision;  // 0 in a kernel
        Equivalences equivalences;
        Value first;
        Outcome outcome;
        Literals literals;
        Split split;
        std::vector<Value> parts;
    };
    static constexpr uint64_t effort_per_tick = 1 << 20;
    static constexpr int64_t conflicts_per_slice = 1000;

    Brancher &brancher_;
    Solver &solver_;
    Algebra algebra_;
    Cache<Value> cache_;
    const std::function<void()> tick_;
    Component root_;
    std::deque<Frame> frames_;  // kept beyond depth_, for the room in their vectors
    size_t depth_ = 0, root_depth_ = 0;
    uint64_t next_tick_ = 0;

    void open(const Component &component) {
        if (depth_ == frames_.size()) frames_.emplace_back();
        Frame &frame = frames_[depth_++];
        const Variable x = brancher_.choose(component, frame.equivalences);
        frame.component = &component;
        frame.first = {};
        decisions++;
        push(frame, x ? solver_.in_model(x) : 0);  // the side that needs no search comes first
    }

    void push(Frame &frame, Literal decision) {
        frame.decision = decision, frame.outcome = Outcome::undecided;
        frame.parts.clear(), frame.split.parts.clear();
        solver_.push(decision);
    }

    void enter(Frame &frame) {
        if (frame.decision) {
            frame.outcome = brancher_.solve(*frame.component, frame.decision, conflicts_per_slice);
            if (frame.outcome == Outcome::satisfiable) split(frame, *frame.component);
        } else {
            brancher_.equate(*frame.component, frame.equivalences);
            frame.outcome = Outcome::satisfiable;
            split(frame, brancher_.space.substitute(*frame.component, frame.equivalences));
        }
    }

    void split(Frame &frame, const Component &component) {
        solver_.implied(component, frame.literals);
        brancher_.space.split(component, frame.literals, {}, frame.split);
    }

    // The component's value, or an empty one if it has another branch.
    Value leave(Frame &frame) {
        solver_.pop();
        Value value = frame.outcome == Outcome::satisfiable
                          ? algebra_.branch(frame.literals, frame.split.free, frame.parts)
                          : algebra_.zero();
        if (!frame.decision) return algebra_.kernel(frame.equivalences, value);
        if (frame.first)
            return frame.decision > 0 ? algebra_.decision(frame.first, value) : algebra_.decision(value, frame.first);
        frame.first = std::move(value);
        push(frame, -frame.decision);
        return {};
    }
};

}  // namespace search
