// Guides and sinks that are not hot are written in Python, and plug in here.
#pragma once

#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "walk/frame.hpp"

namespace search {

// Calls the methods of a Listener, which proving/search/listener.py defines.
class PythonSink : public Sink {
public:
    explicit PythonSink(nb::object listener) : listener_(std::move(listener)) {}

    void empty(Frame &frame) override { listener_.attr("empty")(frame.decision); }
    void enter(Frame &frame) override { listener_.attr("enter")(frame.decision, frame.literals); }
    void witness(Frame &frame) override { listener_.attr("witnessed")(frame.name, frame.literals); }
    void close(Frame &frame, const Claim &) override { listener_.attr("close")(frame.name, frame.equivalences); }
    void leave(const Frame &frame, const Claim &) override {
        nb::list parts;
        for (const Claim &claim : frame.claims) parts.append(claim.name);
        listener_.attr("leave")(frame.decision, frame.literals, parts, frame.split.free);
    }

private:
    const nb::object listener_;
};

// Propagates at the root, and leaves each part to solve(component, name), which gives its models and its weight.
class Delegate : public Guide {
public:
    Delegate(Space &space, Solver &solver, nb::callable solve)
        : space_(space), solver_(solver), solve_(std::move(solve)) {}

    Move choose(Frame &frame) override {
        const nb::object solved = solve_(Component(*frame.component), frame.name);
        frame.first = {solved[0], solved[1]};
        return Move::solved;
    }
    Entry enter(Frame &frame, bool) override {
        solver_.implied(*frame.component, frame.literals);
        return solver_.inconsistent() ? Entry::empty : Entry::open;
    }
    void split(Frame &frame) override { space_.split(*frame.component, frame.literals, frame.split); }

private:
    Space &space_;
    Solver &solver_;
    const nb::callable solve_;
};

}  // namespace search
