#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "search/line_writer.hpp"
#include "search/solver.hpp"
#include "search/space.hpp"

namespace nb = nanobind;
using namespace search;

namespace {

void bind_scopes(nb::module_ &m) {
    nb::class_<IndexSet>(m, "Scope")
        .def(nb::init<>())
        .def("__bool__", [](const IndexSet &set) { return !set.empty(); })
        .def("__len__", &IndexSet::size)
        .def("__contains__", &IndexSet::contains)
        .def("members", &IndexSet::members);
    nb::class_<SetBuilder>(m, "ScopeBuilder")
        .def(nb::init<>())
        .def("add", [](SetBuilder &builder, const IndexSet &scope, const Literals &literals) {
            Variable again = builder.add(scope);
            for (Literal l : literals) again = std::max(again, builder.add(variable(l)));
            return again;
        })
        .def("take", &SetBuilder::take);
    m.def("clash", [](const IndexSet &scope, const Literals &literals, Variable variables) {
        static thread_local SetBuilder builder;
        Variable found = 0;
        for (Literal l : literals)
            if (variable(l) > variables || builder.add(variable(l))) found = variable(l);
        found = std::max(found, builder.add(scope));
        builder.take();
        return found;
    });
}

nb::tuple split(Space &space, const Component &component, const Literals &literals, nb::tuple factors) {
    static const nb::handle scope_name = PyUnicode_InternFromString("scope");
    std::vector<const IndexSet *> scopes;
    for (nb::handle factor : factors) scopes.push_back(nb::cast<const IndexSet *>(nb::getattr(factor, scope_name)));
    Split split;
    space.split(component, literals, scopes, split);
    std::vector<nb::list> owned(split.parts.size());
    for (size_t i = 0; i < scopes.size(); i++) owned[split.owners[i]].append(factors[i]);
    nb::list parts;
    for (size_t i = 0; i < owned.size(); i++) parts.append(nb::make_tuple(std::move(split.parts[i]), nb::tuple(owned[i])));
    return nb::make_tuple(parts, split.free);
}

void bind_components(nb::module_ &m) {
    nb::class_<Component>(m, "Component")
        .def_ro("variables", &Component::variables)
        .def_ro("seeds", &Component::seeds)
        .def_prop_ro("has_clauses", [](const Component &c) { return !c.clauses.empty(); })
        .def_prop_ro("key", [](const Component &c) { return nb::bytes(&c.key, sizeof c.key); });
    nb::class_<Space>(m, "Space")
        .def(nb::init<Variable, const std::vector<Literals> &, bool>())
        .def_prop_ro("whole", &Space::whole)
        .def("split", split)
        .def("merge", &Space::merge)
        .def("substitute", &Space::substitute)
        .def("clauses", [](Space &space, const Component &component) {
            std::vector<Literals> clauses;
            space.each_clause(component, [&](auto clause) { clauses.emplace_back(clause.begin(), clause.end()); });
            return clauses;
        });
}

void bind_solver(nb::module_ &m) {
    nb::enum_<Logging>(m, "Logging")
        .value("NONE", Logging::none)
        .value("STEPS", Logging::steps)
        .value("HINTS", Logging::hints);
    nb::enum_<Outcome>(m, "Outcome")
        .value("PROVED", Outcome::proved)
        .value("SATISFIABLE", Outcome::satisfiable)
        .value("UNDECIDED", Outcome::undecided);
    nb::class_<Solver>(m, "Solver")
        .def("__init__", [](Solver *solver, const Space &space, Logging logging, nb::callable tick) {
            new (solver) Solver(space.variables, *space.whole().table, logging, [tick] { tick(); });
        })
        .def("push", &Solver::push)
        .def("pop", &Solver::pop)
        .def_prop_ro("inconsistent", &Solver::inconsistent)
        .def("derive", &Solver::derive)
        .def("imply", &Solver::imply)
        .def_prop_ro("unproved", &Solver::unproved)
        .def("pin", &Solver::pin)
        .def("settle", &Solver::settle)
        .def("implied", [](const Solver &solver, const Component &component) {
            Literals implied;
            solver.implied(component, implied);
            return implied;
        })
        .def("model", [](const Solver &solver, const Component &component) {
            Literals model;
            component.variables.each([&](Variable v) { model.push_back(solver.in_model(v)); });
            return model;
        });
}

void bind_writer(nb::module_ &m) {
    nb::class_<LineWriter>(m, "LineWriter")
        .def("__init__", [](LineWriter *out, nb::callable write) {
            new (out) LineWriter([write](std::string_view text) { write(nb::bytes(text.data(), text.size())); });
        })
        .def("flush", &LineWriter::flush)
        .def("text", &LineWriter::text)
        .def("line", [](LineWriter &out, std::string_view head, const Literals &numbers) {
            out.text(head), out.list(numbers), out.end_line();
        })
        .def("component", [](LineWriter &out, std::string_view head, const Component &component) {
            out.text(head), out.list(component.variables), out.list(component.clauses), out.end_line();
        })
        .def("variables", [](LineWriter &out, std::string_view head, const Literals &literals, std::string_view tail) {
            out.text(head);
            for (Literal l : literals) out.number(variable(l));
            out.text(tail);
        })
        .def("steps", [](LineWriter &out, Solver &solver, uint32_t proof) {
            bool any = false;
            solver.log.each_used(solver.step_roots(), [&](const Literals &lemma) {
                if (!std::exchange(any, true)) out.text("xp"), out.number(proof), out.text(" 0\n");
                out.text("xs"), out.number(proof), out.list(lemma), out.end_line();
            });
            return any;
        });
}

}  // namespace

NB_MODULE(_search, m) {
    nb::set_leak_warnings(false);
    bind_scopes(m);
    bind_components(m);
    bind_solver(m);
    bind_writer(m);
}
