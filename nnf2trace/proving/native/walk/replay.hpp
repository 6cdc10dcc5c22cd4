// The guides that follow a DAG. The formula is trusted, and the DAG is only advice.
#pragma once

#include "form/normal_form.hpp"
#include "walk/heuristic.hpp"

namespace search {

// Its advice is the factors that speak of a component: the first is followed, and the others go along.
class Replay : public Guide {
public:
    Replay(Space &, Solver &, NormalForm &);

    size_t visited = 0;  // nodes

    Move choose(Frame &) override;
    Entry enter(Frame &, bool winding_up) override;
    bool is_sure(const Frame &) const override { return true; }
    void split(Frame &) override;
    bool is_last_use(const Advice &) override;

protected:
    Space &space_;
    Solver &solver_;
    NormalForm &form_;
    Term term_;  // of the branch that was entered last

    // Each factor's variables stay in one part, and the `guests` go with the `host`. A part may get no factor.
    void distribute(Frame &, const Component &, Factor host = 0, const std::vector<Variable> &guests = {});
    // The DAG is true on a part with no factor. It is wrong if that has a clause with no hidden literal.
    void require_advice(Frame &);

private:
    // A node that comes up again after its last use is kept for good, so nothing is proved more than twice.
    enum class Life : uint8_t { unseen, seen, spent, lasting };
    std::vector<Life> lives_;
    std::vector<uint32_t> uses_;
    ByLiteral<uint8_t> in_term_;
    Ties ties_;

    Literals implied_;

    Move choose_freely(Frame &);
    void resolve_equivalences();
};

// Follows a partial CCDD, and searches where that states a count.
class PartialReplay : public Replay {
public:
    // What a node has below it. A hollow one has a lower bound of 0.
    enum Flag : uint8_t { has_leaf = 1, has_unknown = 2, hollow = 4 };
    // Gets the known leaves of a branch, the variables of their parts, and the claims of those.
    using Compare = std::function<void(const std::vector<uint32_t> &, size_t, const std::vector<nb::object> &)>;

    // The search must use the walk's solver. With `complete`, it solves the unknown leaves too.
    PartialReplay(Brancher &, NormalForm &, std::vector<uint8_t> flags, bool complete, bool low_first, Compare, Tick);

    Move choose(Frame &) override;
    Entry enter(Frame &, bool winding_up) override;
    bool is_sure(const Frame &frame) const override { return !searches(frame) && !branches_.back().in_doubt; }
    void split(Frame &) override;
    void pop(const Frame &) override;

private:
    static constexpr Factor known = UINT32_MAX, unknown = UINT32_MAX - 1;  // the advice for a leaf's parts
    struct Branch {
        bool in_doubt;  // the DAG allows that it has no model
        std::vector<uint32_t> known_leaves;
    };

    Heuristic search_;
    const std::vector<uint8_t> flags_;
    const bool complete_;
    const Compare compare_;
    const Tick tick_;
    std::vector<Branch> branches_;

    static bool searches(const Frame &frame) {
        return !frame.is_root() && (frame.advice->empty() || frame.advice->front() >= unknown);
    }
    bool any(const std::vector<uint32_t> &nodes, Flag) const;
};

}  // namespace search
