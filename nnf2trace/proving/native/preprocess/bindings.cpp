#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "preprocess/elimination.hpp"
#include "preprocess/oracle.hpp"
#include "preprocess/techniques.hpp"

namespace nb = nanobind;
using namespace preprocess;

namespace {

void construct(Clauses *clauses, Variable variables, std::vector<Literals> given, const Numbers &numbers,
               const std::vector<Variable> &hidden, bool keeps_shown, std::optional<nb::callable> out,
               nb::callable tick) {
    Write write;
    if (out) write = [out](std::string_view text) { (*out)(nb::bytes(text.data(), text.size())); };
    new (clauses) Clauses(variables, std::move(given), numbers, hidden, keeps_shown, write,
                          [tick] { return nb::cast<bool>(tick()); });
}

nb::tuple finish(Clauses &clauses) {
    clauses.pin();
    clauses.steps.finish();
    for (Id id : clauses.parked) clauses.all[id].gone = false;
    nb::list left, numbers;
    for (Clause &clause : clauses.all) {
        if (clause.gone) continue;
        normalize(clause.literals);
        left.append(nb::tuple(nb::cast(clause.literals)));
        numbers.append(clause.number);
    }
    return nb::make_tuple(left, numbers, clauses.steps.next);
}

Literals active(const Clauses &clauses, bool shown) {
    Literals found;
    for (Literal x = 1; x <= Literal(clauses.variables); x++)
        if (clauses.active(x) && bool(clauses.shown[variable(x)]) == shown) found.push_back(x);
    return found;
}

}  // namespace

NB_MODULE(_preprocess, m) {
    nb::set_leak_warnings(false);
    nb::class_<Clauses>(m, "Clauses")
        .def("__init__", construct, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg())
        .def_ro("variables", &Clauses::variables)
        .def_ro("model", &Clauses::model)
        .def_ro("work", &Clauses::work)
        .def_rw("work_limit", &Clauses::work_limit)
        .def("working", &Clauses::working)
        .def("size",
             [](const Clauses &clauses) {
                 size_t literals = 0;
                 for (Literal x = 1; x <= Literal(clauses.variables); x++)
                     if (clauses.active(x)) literals += clauses.count_both(x);
                 return literals;
             })
        .def("is_shown", [](const Clauses &clauses, Variable x) { return bool(clauses.shown.at(x)); })
        .def("occurrences", &Clauses::count_both)
        .def("active", active, nb::arg("shown"))
        .def("neighbours", &Clauses::neighbours)
        .def("take_folds", [](Clauses &clauses) { return std::exchange(clauses.folds, {}); })
        .def("hide", &Clauses::hide)
        .def("show", &Clauses::show)
        .def("finish", finish)
        .def("substitute", substitute)
        .def("probe", probe)
        .def("subsume", [](Clauses &clauses) { subsume(clauses, 0); })
        .def("vivify", vivify, nb::arg("erase"))
        .def("sweep", sweep)
        .def("erase_blocked", erase_blocked);
    nb::class_<Gates>(m, "Gates")
        .def(nb::init<Clauses &>(), nb::keep_alive<1, 2>())
        .def("find", &Gates::find, nb::arg("x"), nb::arg("of_shown"), nb::arg("conflicts"))
        .def("definition", &Gates::definition);
    nb::class_<Oracle>(m, "Oracle")
        .def(nb::init<Clauses &, bool>(), nb::arg("clauses"), nb::arg("twins"), nb::keep_alive<1, 2>())
        .def("follows", [](Oracle &oracle, const Literals &clause,
                           int64_t conflicts) { return oracle.derive(clause, conflicts) == search::Outcome::proved; })
        .def("solve", &Oracle::solve)
        .def("flippable", &Oracle::flippable)
        .def("lemma", &Oracle::lemma);
    nb::class_<Limits>(m, "Limits").def(nb::init<int64_t, int64_t, size_t, size_t, size_t>());
    nb::class_<Eliminator>(m, "Eliminator")
        .def(nb::init<Clauses &, Limits>(), nb::keep_alive<1, 2>())
        .def("run", &Eliminator::run)
        .def("cheap", &Eliminator::cheap)
        .def("force", &Eliminator::force);
}
