#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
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
#include "check/point.hpp"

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
        .def("convert", &Evaluation::convert)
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

template <class T>
nb::ndarray<const T, nb::ndim<1>, nb::c_contig> column(nb::handle flat, const char *name) {
    return nb::cast<decltype(column<T>(flat, name))>(flat.attr(name), false);
}

void bind_point(nb::module_ &m) {
    nb::class_<Point>(m, "Point")
        .def("__init__",
             [](Point *self, const nb::bytes &bytes, const List &hidden) { new (self) Point(text(bytes), hidden); })
        .def("value", [](const Point &self, nb::handle flat, const std::function<void()> &tick) {
            const auto kinds = column<uint8_t>(flat, "kinds");
            const auto numbers = [&](const char *name) { return column<int32_t>(flat, name).data(); };
            const FlatDag dag{kinds.data(),
                              kinds.size(),
                              numbers("arc_starts"),
                              numbers("children"),
                              numbers("literal_starts"),
                              numbers("literals"),
                              numbers("own_starts"),
                              numbers("own")};
            return dag_value(dag, self, tick).halves();
        });
    nb::class_<ProofValue>(m, "ProofValue")
        .def(nb::init<const Point &>(), nb::keep_alive<1, 2>())
        .def("run", [](ProofValue &self, const Program &gates) { self.run(gates.numbers); })
        .def_prop_ro("value", [](const ProofValue &self) { return self.value().halves(); });
}

}  // namespace

NB_MODULE(_check, m) {
    nb::set_leak_warnings(false);
    nb::class_<Formula>(m, "Clauses").def(nb::init<int32_t, const std::vector<List> &>());
    bind_mice(m);
    bind_mice_plus(m);
    bind_point(m);
    nb::class_<ClauseStore>(m, "ClauseStore")
        .def(nb::init<int32_t, std::function<void()>>())
        .def("add", &ClauseStore::add)
        .def("remove", &ClauseStore::remove)
        .def("failing_hint", &ClauseStore::failing_hint);
}
