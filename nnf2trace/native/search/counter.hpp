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
        : brancher_(brancher), solver_(brancher.solver), algebra_(std::move(algebra)), cache_(cache_bytes),
          tick_(std::move(tick)) {}

    uint64_t decisions = 0;

    // The value of a component whose model the solver has, or an empty value if the effort runs out.
    // The components that were finished stay cached, so a second attempt goes on from there.
    Value count(const Component &component, uint64_t effort) {
        if (const Value *known = cache_.find(component.key)) return *known;
        const Unwind unwind{*this, solver_.depth()};
        limit_ = brancher_.effort() + effort;
        if (!open(component)) return {};
        for (;;) {
            Frame &frame = frames_[depth_ - 1];
            if (frame.parts.size() < frame.split.parts.size()) {
                const Component &part = frame.split.parts[frame.parts.size()];
                if (const Value *known = cache_.find(part.key)) frame.parts.push_back(*known);
                else if (!open(part)) return {};
                continue;
            }
            solver_.pop();
            Value value = frame.has_model ? algebra_.branch(frame.literals, frame.split.free, frame.parts) : algebra_.zero();
            std::vector<Variable>().swap(frame.split.free);  // or a deep search would keep a long list per level
            if (frame.decision && !frame.first) {
                frame.first = std::move(value);
                frame.decision = -frame.decision;
                if (!enter(frame)) return {};
                continue;
            }
            value = !frame.decision      ? algebra_.kernel(frame.equivalences, value)
                    : frame.decision > 0 ? algebra_.decision(frame.first, value)
                                         : algebra_.decision(value, frame.first);
            cache_.store(frame.component->key, value, algebra_.bytes(value));
            if (--depth_ == 0) return value;
            frames_[depth_ - 1].parts.push_back(std::move(value));
        }
    }

private:
    struct Frame {
        const Component *component;
        Literal decision;  // 0 in a kernel
        Equivalences equivalences;
        Value first;
        bool has_model;
        Literals literals;
        Split split;
        std::vector<Value> parts;
    };
    struct Unwind {
        Counter &counter;
        size_t depth;
        ~Unwind() {
            while (counter.solver_.depth() > depth) counter.solver_.pop();
            counter.depth_ = 0;
        }
    };
    static constexpr uint64_t effort_per_tick = 1 << 20;
    static constexpr int64_t conflicts_per_slice = 200;

    Brancher &brancher_;
    Solver &solver_;
    Algebra algebra_;
    Cache<Value> cache_;
    const std::function<void()> tick_;
    std::deque<Frame> frames_;  // kept beyond depth_, for the room in their vectors
    size_t depth_ = 0;
    uint64_t limit_ = 0, next_tick_ = 0;

    bool open(const Component &component) {
        if (brancher_.effort() > next_tick_) next_tick_ = brancher_.effort() + effort_per_tick, tick_();
        if (brancher_.effort() > limit_) return false;
        if (depth_ == frames_.size()) frames_.emplace_back();
        Frame &frame = frames_[depth_++];
        const Variable x = brancher_.choose(component, frame.equivalences);
        frame.component = &component;
        frame.decision = x ? solver_.in_model(x) : 0;  // the side that needs no search comes first
        frame.first = {};
        decisions++;
        return enter(frame);
    }

    bool enter(Frame &frame) {
        frame.parts.clear(), frame.split.parts.clear();
        solver_.push(frame.decision);
        if (!frame.decision) {
            brancher_.equate(*frame.component, frame.equivalences);
            frame.has_model = true;
            split(frame, brancher_.space.substitute(*frame.component, frame.equivalences));
            return true;
        }
        Outcome outcome;
        while ((outcome = brancher_.solve(*frame.component, frame.decision, conflicts_per_slice)) == Outcome::undecided)
            if (brancher_.effort() > limit_) return false;
        if ((frame.has_model = outcome == Outcome::satisfiable)) split(frame, *frame.component);
        return true;
    }

    void split(Frame &frame, const Component &component) {
        solver_.implied(component, frame.literals);
        brancher_.space.split(component, frame.literals, {}, frame.split);
    }
};

}  // namespace search
