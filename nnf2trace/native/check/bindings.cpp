#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "check/clause_store.hpp"
#include "check/mice_plus.hpp"
#include "check/mice_rules.hpp"

namespace nb = nanobind;
using namespace check;

namespace {

using without_gil = nb::call_guard<nb::gil_scoped_release>;

void bind_mice(nb::module_ &m) {
    nb::class_<Findings>(m, "Findings").def_ro("faults", &Findings::faults).def_ro("arithmetic", &Findings::arithmetic);
    nb::class_<MiceChecker>(m, "MiceTrace")
        .def("__init__",
             [](MiceChecker *self, const scan::Rules &rules, int32_t variables, const std::vector<List> &clauses) {
                 new (self) MiceChecker(rules, Formula(variables, clauses));
             })
        .def("parse",
             [](MiceChecker &self, nb::bytes block, int64_t line) {
                 const std::string_view text(block.c_str(), block.size());
                 const nb::gil_scoped_release released;
                 return self.trace.parse(text, line);
             })
        .def("link", &MiceChecker::link, without_gil())
        .def("examine", &MiceChecker::examine, without_gil(), nb::keep_alive<0, 1>())
        .def("stop", [](MiceChecker &self) { self.trace.stopped = true; })
        .def_prop_ro("done", &MiceChecker::done)
        .def("clauses", &MiceChecker::clauses)
        .def("refute", &MiceChecker::refute, without_gil())
        .def("cycles", &MiceChecker::cycles)
        .def("root", [](const MiceChecker &self) { return self.trace.root(); })
        .def("claim", [](const MiceChecker &self, size_t id) {
            const Line &line = *self.trace.claims.lines.at(id);
            return std::make_tuple(name(line.rule), line.line, line.count(), line.subject,
                                   List(line.first().begin(), line.first().end()), self.premises[id]);
        });
}

void bind_mice_plus(nb::module_ &m) {
    nb::class_<PlusChecker>(m, "PlusTrace")
        .def("__init__",
             [](PlusChecker *self, const scan::Rules &rules, int32_t variables, const std::vector<List> &clauses) {
                 new (self) PlusChecker(rules, Formula(variables, clauses));
             })
        .def("feed",
             [](PlusChecker &self, nb::bytes block, int64_t line) {
                 const std::string_view text(block.c_str(), block.size());
                 const nb::gil_scoped_release released;
                 return self.feed(text, line);
             })
        .def("stop", [](PlusChecker &self) { self.stopped = true; })
        .def("finish", &PlusChecker::finish)
        .def("faults", [](PlusChecker &self) { return std::exchange(self.faults, {}).all(); })
        .def_ro("claim", &PlusChecker::claim)
        .def("gates", [](const PlusChecker &self, bool with_literals) {
            nb::list gates;
            const auto tuple = [](Numbers numbers) {
                nb::object items = nb::steal(PyTuple_New(Py_ssize_t(numbers.size())));
                if (!items) throw nb::python_error();
                for (size_t i = 0; i < numbers.size(); i++)
                    PyTuple_SET_ITEM(items.ptr(), i, nb::int_(numbers.first[i]).release().ptr());
                return items;
            };
            for (size_t i = 0; i < self.gates.size(); i++)
                gates.append(nb::make_tuple(int(self.gates[i].kind), self.gates[i].size, tuple(self.operands[i]),
                                            tuple(with_literals ? self.literals[i] : Numbers{})));
            return gates;
        });
}

}  // namespace

NB_MODULE(_check, m) {
    nb::set_leak_warnings(false);
    bind_mice(m);
    bind_mice_plus(m);
    nb::class_<ClauseStore>(m, "ClauseStore")
        .def(nb::init<int32_t>())
        .def("add", &ClauseStore::add)
        .def("remove", &ClauseStore::remove)
        .def("failing_hint", &ClauseStore::failing_hint);
}
