#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "check/clause_store.hpp"
#include "check/evaluation.hpp"
#include "check/mice_plus.hpp"
#include "check/mice_rules.hpp"

using namespace check;

namespace {

using without_gil = nb::call_guard<nb::gil_scoped_release>;

std::string_view text(const nb::bytes &block) { return {block.c_str(), block.size()}; }

void bind_mice(nb::module_ &m) {
    nb::class_<Findings>(m, "Findings")
        .def_ro("faults", &Findings::faults)
        .def_ro("unconfirmed", &Findings::unconfirmed);
    nb::class_<MiceChecker>(m, "MiceTrace")
        .def(nb::init<const scan::Rules &, const Formula &>())
        .def("parse",
             [](MiceChecker &self, const nb::bytes &block, int64_t line) {
                 const std::string_view lines = text(block);
                 const nb::gil_scoped_release released;
                 return self.trace.parse(lines, line);
             })
        .def("link", &MiceChecker::link, without_gil())
        .def("examine", &MiceChecker::examine, without_gil(), nb::keep_alive<0, 1>())
        .def("stop", [](MiceChecker &self) { self.trace.stopped = true; })
        .def_prop_ro("done", &MiceChecker::done)
        .def("clauses", &MiceChecker::clauses)
        .def("refute", &MiceChecker::refute, without_gil())
        .def("cycles", &MiceChecker::cycles)
        .def("operands", &MiceChecker::operands)
        .def("root", [](const MiceChecker &self) { return self.trace.root(); })
        .def("claim", [](const MiceChecker &self, size_t id) {
            const Line &line = *self.trace.claims.lines.at(id);
            return std::make_tuple(name(line.rule), line.line, line.count(), line.subject,
                                   List(line.first().begin(), line.first().end()), self.premises[id]);
        });
}

// Only the checker makes one, so an evaluation can rely on its form.
struct Program {
    List numbers;
};

void bind_mice_plus(nb::module_ &m) {
    nb::class_<Program>(m, "Program")
        .def("__len__", [](const Program &self) { return self.numbers.size(); })
        .def_ro("numbers", &Program::numbers);
    nb::class_<Evaluation>(m, "Evaluation")
        .def(nb::init<const nb::dict &, nb::object>())
        .def("upper", &Evaluation::upper)
        .def("run", [](Evaluation &self, const Program &gates, nb::callable tick) { self.run(gates.numbers, tick); })
        .def_prop_ro("value", &Evaluation::value);
    nb::class_<PlusChecker>(m, "PlusTrace")
        .def(nb::init<const scan::Rules &, const Formula &, const std::optional<List> &, bool, bool>(), nb::arg(),
             nb::arg(), nb::arg().none(), nb::arg("weighted"), nb::arg("keeps_dag"))
        .def("feed",
             [](PlusChecker &self, const nb::bytes &block, int64_t line, nb::handle pause) {
                 self.referee.pause = [pause] {
                     const nb::gil_scoped_acquire held;
                     pause();
                 };
                 const std::string_view lines = text(block);
                 const nb::gil_scoped_release released;
                 return self.feed(lines, line);
             })
        .def("finish", &PlusChecker::finish)
        .def("faults", [](PlusChecker &self) { return std::exchange(self.referee.faults, {}).all(); })
        .def("reweighings", [](PlusChecker &self) { return std::exchange(self.reweighings, {}); })
        .def("program", [](PlusChecker &self) { return Program{std::exchange(self.program, {})}; })
        .def_ro("version", &PlusChecker::version)
        .def_ro("has_interval", &PlusChecker::has_interval)
        .def_ro("is_relaxed", &PlusChecker::is_relaxed)
        .def_ro("shown_changed", &PlusChecker::shown_changed)
        .def_ro("changes", &PlusChecker::changes)
        .def_ro("left", &PlusChecker::left)
        .def_ro("claim", &PlusChecker::claim);
}

}  // namespace

NB_MODULE(_check, m) {
    nb::set_leak_warnings(false);
    nb::class_<Formula>(m, "Clauses").def(nb::init<int32_t, const std::vector<List> &>());
    bind_mice(m);
    bind_mice_plus(m);
    nb::class_<ClauseStore>(m, "ClauseStore")
        .def(nb::init<int32_t, std::function<void()>>())
        .def("add", &ClauseStore::add)
        .def("remove", &ClauseStore::remove)
        .def("failing_hint", &ClauseStore::failing_hint);
}
