#include "walk/bindings.hpp"

#include <nanobind/stl/function.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/unique_ptr.h>

#include "walk/dag_sink.hpp"
#include "walk/flat_text.hpp"
#include "walk/mice.hpp"
#include "walk/mice_plus.hpp"
#include "walk/plugins.hpp"
#include "walk/replay.hpp"
#include "walk/walk.hpp"

namespace search {
namespace {

template <size_t argument>
using Holds = nb::keep_alive<1, argument + 1>;

void bind_guides(nb::module_ &m) {
    nb::class_<Guide>(m, "Guide").def("drop_blocked", &Guide::drop_blocked, Holds<1>());
    nb::class_<Heuristic, Guide>(m, "Heuristic")
        .def(nb::init<Brancher &, const Solver &, Arithmetic *, bool>(), nb::arg(), nb::arg(), nb::arg().none(),
             nb::arg("low_first"), Holds<1>(), Holds<3>());
    nb::class_<Replay, Guide>(m, "Replay")
        .def(nb::init<Space &, Solver &, NormalForm &>(), Holds<1>(), Holds<2>(), Holds<3>())
        .def_ro("visited", &Replay::visited);
    nb::class_<PartialReplay, Replay>(m, "PartialReplay")
        .def(nb::init<Brancher &, NormalForm &, std::vector<uint8_t>, bool, bool, PartialReplay::Compare, Tick>(),
             Holds<1>(), Holds<2>());
    nb::class_<Delegate, Guide>(m, "Delegate").def(nb::init<Space &, Solver &, nb::callable>(), Holds<1>(), Holds<2>());
}

void bind_sinks(nb::module_ &m) {
    nb::class_<Sink>(m, "Sink").def(nb::init<>());
    nb::class_<PythonSink, Sink>(m, "PythonSink").def(nb::init<nb::object>());
    nb::class_<MicePlus, Sink>(m, "MicePlus").def(nb::init<LineWriter &, Solver &, bool>(), Holds<1>(), Holds<2>());
    nb::class_<Mice, Sink>(m, "Mice")
        .def(nb::init<LineWriter &, Space &, Solver &, nb::callable>(), Holds<1>(), Holds<2>(), Holds<3>())
        .def_static("component", &Mice::component)
        .def("new_component", &Mice::new_component)
        .def("new_refutation", &Mice::new_refutation);
}

void bind_dags(nb::module_ &m) {
    nb::class_<DagText>(m, "DagText")
        .def_static("of", &DagText::of, nb::keep_alive<0, 2>())
        .def("add", [](DagText &text, nb::handle flat,
                       const std::function<void()> &tick) { return FlatText(flat, text).write(tick); })
        .def("finish", &DagText::finish);
    nb::class_<Circuit>(m, "Circuit")
        .def(nb::init<DagText &, Variable, const std::vector<Variable> &, bool>(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg("smooth"), Holds<1>())
        .def("root", &Circuit::root);
    nb::class_<DagSink<Sink>, Sink>(m, "DagSink").def(nb::init<Circuit &>(), Holds<1>());
    nb::class_<DagSink<MicePlus>, MicePlus>(m, "ProvedDagSink")
        .def(nb::init<Circuit &, LineWriter &, Solver &, bool>(), Holds<1>(), Holds<2>(), Holds<3>());
}

// Raises proving/search/walk.py's Mismatch, with the place where the walk stands.
[[noreturn]] void raise(const Walk &walk, const Mismatch &mismatch) {
    Literals path;
    Equivalences equivalences;
    Advice advice;
    for (size_t i = 0; i < walk.depth(); i++) {
        const Frame &frame = walk.frame(i);
        if (!frame.advice->empty() && frame.advice->front() < anything) advice = *frame.advice;
        if (frame.state == Frame::State::open) path.insert(path.end(), frame.literals.begin(), frame.literals.end());
        if (frame.core.table)
            equivalences.insert(equivalences.end(), frame.equivalences.begin(), frame.equivalences.end());
    }
    const nb::object type = nb::module_::import_("nnf2trace.proving.search.walk").attr("Mismatch");
    PyErr_SetObject(type.ptr(), type(advice, mismatch.literals, mismatch.lost, path, equivalences).ptr());
    throw nb::python_error();
}

nb::object resume(Walk &walk, uint64_t effort) {
    try {
        const Claim claim = walk.resume(effort);
        return claim ? nb::object(nb::make_tuple(claim.models, claim.weight ? claim.weight : claim.models))
                     : nb::none();
    } catch (const Mismatch &mismatch) {
        raise(walk, mismatch);
    }
}

}  // namespace

void bind_walk(nb::module_ &m) {
    nb::class_<Arithmetic>(m, "Arithmetic").def(nb::init<Variable, nb::handle>(), nb::arg(), nb::arg().none());
    bind_guides(m);
    bind_sinks(m);
    bind_dags(m);
    nb::class_<Walk>(m, "Walk")
        .def(nb::init<Space &, Solver &, Guide &, Sink &, Arithmetic &, size_t, Tick>(), Holds<1>(), Holds<2>(),
             Holds<3>(), Holds<4>(), Holds<5>())
        .def_ro("decisions", &Walk::decisions)
        .def_prop_ro("effort", &Walk::effort)
        .def("ask_after",
             [](Walk &walk, int64_t patience, Walk::Help help) {
                 walk.patience = patience;
                 walk.help = std::move(help);
             })
        .def("start", nb::overload_cast<>(&Walk::start))
        .def("start", nb::overload_cast<const Component &>(&Walk::start))
        .def("resume", resume)
        .def("so_far",
             [](Walk &walk) {
                 const Claim claim = walk.so_far();
                 return claim.weight ? claim.weight : claim.models;
             })
        .def("dive", &Walk::dive)
        .def("abandon", &Walk::abandon);
}

}  // namespace search
