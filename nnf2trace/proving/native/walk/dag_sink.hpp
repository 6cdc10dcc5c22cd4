// The sink that writes a walk as a DAG over the shown variables. A closed part's note is its node.
#pragma once

#include <stdexcept>

#include "walk/dag_text.hpp"
#include "walk/frame.hpp"

namespace search {

// Joins each component's branches into a node.
class Circuit {
public:
    // The formula's own `hidden` variables: preprocessing may have pinned them all, and left the walk none.
    Circuit(DagText &text, Variable variables, const std::vector<Variable> &hidden, bool smooth)
        : text_(text), is_hidden_(variables + 1), smooth_(smooth) {
        for (Variable v : hidden) is_hidden_.at(v) = true;
    }

    void empty() { arms_.push_back({{}, {false_node}}); }

    void leave(const Frame &frame) {
        Arm &arm = arms_.emplace_back();
        arm.literals.reserve(frame.literals.size());
        for (Literal l : frame.literals)
            if (l != frame.decision && !is_hidden_[variable(l)]) arm.literals.push_back(l);
        for (const Claim &part : frame.claims)
            if (part.note != true_node) arm.parts.push_back(part.note);
        if (smooth_) arm.parts.push_back(anything(frame.split.free));
    }

    Node close(const Frame &frame) {
        Arm last = taken();
        if (!frame.decision) return text_.kernel(text_.conjunction(last), shown(frame.equivalences));
        Arm first = taken();
        const bool is_idle = first.literals.empty() && last.literals.empty() && first.parts == last.parts;
        return is_idle && !smooth_ ? text_.conjunction(last) : text_.decision(frame.decision, last, first);
    }

    // After the walk.
    Node root() {
        if (arms_.size() != 1) throw std::logic_error("the walk has not ended");
        Arm arm = taken();
        return text_.conjunction(arm);
    }

private:
    DagText &text_;
    std::vector<bool> is_hidden_;
    const bool smooth_;
    std::vector<Arm> arms_;  // the branches that have ended, of the components that have not

    Arm taken() {
        Arm arm = std::move(arms_.back());
        arms_.pop_back();
        return arm;
    }

    Equivalences shown(const Equivalences &equivalences) const {
        Equivalences kept;
        for (auto [x, l] : equivalences)
            if (!is_hidden_[variable(l)]) kept.emplace_back(x, l);
        return kept;
    }

    // A node that is true, and mentions each of the variables.
    Node anything(const IndexSet &variables) {
        Arm all;
        variables.each([&](Variable v) {
            Arm high, low;
            if (!is_hidden_[v]) all.parts.push_back(text_.decision(Literal(v), high, low));
        });
        return text_.conjunction(all);
    }
};

// `Proof` is a sink that hears of the same walk, and has no use for notes.
template <class Proof>
class DagSink : public Proof {
public:
    template <class... Arguments>
    explicit DagSink(Circuit &circuit, Arguments &&...arguments) : Proof(arguments...), circuit_(circuit) {}

    void empty(Frame &frame) override {
        Proof::empty(frame);
        circuit_.empty();
    }
    void leave(const Frame &frame, const Claim &claim) override {
        Proof::leave(frame, claim);
        circuit_.leave(frame);
    }
    void close(Frame &frame, const Claim &claim) override {
        Proof::close(frame, claim);
        frame.note = circuit_.close(frame);
    }
    void witness(Frame &frame) override {
        Proof::unknown(*frame.component, frame.literals);
        frame.note = true_node;
    }
    void unknown(const Component &, const Literals &) override { throw std::logic_error("a DAG has no unknown part"); }

private:
    Circuit &circuit_;
};

}  // namespace search
