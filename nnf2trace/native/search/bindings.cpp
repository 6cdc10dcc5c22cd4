#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "search/backbone.hpp"
#include "search/counter.hpp"
#include "search/enumerator.hpp"
#include "search/line_writer.hpp"
#include "search/marginals.hpp"
#include "search/python_algebra.hpp"
#include "search/scope_builder.hpp"

namespace nb = nanobind;
using namespace search;

namespace {

void bind_scopes(nb::module_ &m) {
    nb::class_<IndexSet>(m, "Scope")
        .def(nb::init<>())
        .def("__bool__", [](const IndexSet &set) { return !set.empty(); })
        .def("__len__", &IndexSet::size)
        .def("__contains__", &IndexSet::contains)
        .def("members", &IndexSet::members)
        .def("blocks", [](const IndexSet &set) {
            std::vector<IndexSet> blocks;
            for (IndexSet::Word word : set.words) blocks.push_back({{word}});
            return blocks;
        });
    nb::class_<ScopeBuilder>(m, "ScopeBuilder")
        .def(nb::init<Variable>())
        .def("conjoin", &ScopeBuilder::conjoin)
        .def("disjoin", &ScopeBuilder::disjoin)
        .def("take", &ScopeBuilder::take);
}

nb::tuple split(Space &space, const Component &component, const Literals &literals, nb::tuple factors) {
    static const nb::handle scope_name = PyUnicode_InternFromString("scope");
    std::vector<const IndexSet *> scopes;
    for (nb::handle factor : factors) scopes.push_back(nb::cast<const IndexSet *>(nb::getattr(factor, scope_name)));
    Split split;
    space.split(component, literals, scopes, split);
    nb::list parts;
    std::vector<nb::list> owned(split.parts.size());
    for (size_t i = 0; i < scopes.size(); i++) owned[split.owners[i]].append(factors[i]);
    for (size_t i = 0; i < owned.size(); i++)
        parts.append(nb::make_tuple(std::move(split.parts[i]), nb::tuple(owned[i])));
    return nb::make_tuple(parts, std::move(split.free));
}

void bind_components(nb::module_ &m) {
    nb::class_<Component>(m, "Component")
        .def_ro("variables", &Component::variables)
        .def_prop_ro("seeds",
                     [](const Component &c) { return c.seeds.empty() ? std::vector{c.variables.first()} : c.seeds; })
        .def_ro("clauses", &Component::clauses)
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
        .value("HINTS", Logging::hints)
        .value("GUARDED", Logging::guarded);
    nb::enum_<Outcome>(m, "Outcome")
        .value("PROVED", Outcome::proved)
        .value("SATISFIABLE", Outcome::satisfiable)
        .value("UNDECIDED", Outcome::undecided);
    nb::class_<Solver>(m, "Solver")
        .def("__init__",
             [](Solver *solver, const Space &space, Logging logging, nb::callable tick) {
                 new (solver) Solver(space.variables, *space.whole().table, logging, [tick] { tick(); });
             })
        .def("push", &Solver::push)
        .def("pop", &Solver::pop)
        .def_prop_ro("inconsistent", &Solver::inconsistent)
        .def("derive", &Solver::derive)
        .def("imply", &Solver::imply)
        .def_prop_ro("unproved", &Solver::unproved)
        .def("in_model", &Solver::in_model)
        .def("pin", &Solver::pin)
        .def("settle", &Solver::settle)
        .def_prop_rw(
            "next_number", [](const Solver &solver) { return solver.log.next_number; },
            [](Solver &solver, uint32_t number) { solver.log.next_number = number; })
        .def(
            "derivation",
            [](Solver &solver, std::optional<Literals> literals) {
                Literals clauses;
                ClauseIds ids = literals ? solver.reasons(*literals, &clauses) : ClauseIds{solver.reason({}, &clauses)};
                nb::list lemmas;
                for (ClauseId &id : ids)
                    id = solver.log.number(id, [&](auto &&...lemma) { lemmas.append(nb::make_tuple(lemma...)); });
                return nb::make_tuple(lemmas, ids, clauses);
            },
            nb::arg().none())
        .def("implied",
             [](const Solver &solver, const Component &component) {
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

nb::object or_none(nb::object value) { return value ? value : nb::none(); }

void bind_engine(nb::module_ &m) {
    nb::class_<Brancher>(m, "Brancher")
        .def(nb::init<Space &, Solver &, std::vector<double>, bool>(), nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
        .def_prop_ro("effort", &Brancher::effort)
        .def("solve", &Brancher::solve)
        .def("equate", &Brancher::equate)
        .def("choose", [](Brancher &brancher, const Component &component) {
            Equivalences equivalences;
            const Variable x = brancher.choose(component, equivalences);
            return std::make_pair(x, equivalences);
        });
    using PythonCounter = Counter<PythonAlgebra>;
    nb::class_<PythonCounter>(m, "Counter")
        .def(
            "__init__",
            [](PythonCounter *counter, Brancher &brancher, nb::object algebra, size_t bytes, nb::callable tick) {
                new (counter) PythonCounter(brancher, PythonAlgebra(algebra), bytes, [tick] { tick(); });
            },
            nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::keep_alive<1, 2>())
        .def_ro("decisions", &PythonCounter::decisions)
        .def("count", [](PythonCounter &counter, const Component &part,
                         uint64_t effort) { return or_none(counter.count(part, effort)); })
        .def("resume", [](PythonCounter &counter, uint64_t effort) { return or_none(counter.resume(effort)); })
        .def("abandon", &PythonCounter::abandon);
    nb::class_<Marginals>(m, "Marginals")
        .def(nb::init<Brancher &, std::vector<double>>(), nb::keep_alive<1, 2>())
        .def("projected", &Marginals::projected)
        .def("annealed", &Marginals::annealed)
        .def("believed", &Marginals::believed);
    m.def("backbone", backbone);
}

// Writes the mice+ lemmas that a clause needs, and gives its number.
uint32_t stated(LineWriter &out, Solver &solver, ClauseId id) {
    return solver.log.number(id, [&](uint32_t number, const Literals &literals, const ClauseIds &hints) {
        out.text("l"), out.number(number), out.list(literals), out.list(hints), out.end_line();
    });
}

nb::tuple advance(Enumerator &enumerator, size_t most, LineWriter *out, bool keep) {
    nb::list cubes;
    size_t found = 0;
    Literals cube;
    // The clock may raise an exception, so a batch that has cubes ends before that is looked at.
    for (; found < most && enumerator.next(found > 0); found++) {
        if (!out && !keep) continue;
        enumerator.sorted_cube(cube);
        if (out) out->text("v"), out->list(cube), out->end_line();
        if (keep) cubes.append(nb::tuple(nb::cast(cube)));
    }
    return nb::make_tuple(found, cubes);
}

void bind_enumerator(nb::module_ &m) {
    nb::class_<Enumerator>(m, "Enumerator")
        .def("__init__",
             [](Enumerator *enumerator, const Space &space, nb::callable tick) {
                 new (enumerator) Enumerator(space.variables, *space.whole().table, [tick] { tick(); });
             })
        .def("advance", advance, nb::arg(), nb::arg().none(), nb::arg())
        .def_prop_ro("ended", &Enumerator::ended)
        .def_ro("cubes_of_size", &Enumerator::cubes_of_size);
}

void bind_writer(nb::module_ &m) {
    nb::class_<LineWriter>(m, "LineWriter")
        .def("__init__",
             [](LineWriter *out, nb::callable write) {
                 new (out) LineWriter([write](std::string_view text) { write(nb::bytes(text.data(), text.size())); });
             })
        .def("flush", &LineWriter::flush)
        .def("text", &LineWriter::text)
        .def("line", [](LineWriter &out, std::string_view head,
                        const Literals &numbers) { out.text(head), out.list(numbers), out.end_line(); })
        .def("lists", [](LineWriter &out, std::string_view head, const Literals &first,
                         const Literals &second) { out.text(head), out.list(first), out.list(second), out.end_line(); })
        .def("component",
             [](LineWriter &out, std::string_view head, const Component &component) {
                 out.text(head), out.list(component.variables), out.list(component.clauses), out.end_line();
             })
        .def("variables",
             [](LineWriter &out, std::string_view head, const Literals &literals, std::string_view tail) {
                 out.text(head);
                 for (Literal l : literals) out.number(variable(l));
                 out.text(tail);
             })
        .def("steps",
             [](LineWriter &out, Solver &solver, uint32_t proof) {
                 bool any = false;
                 solver.log.each_used(solver.step_roots(), [&](const Literals &lemma) {
                     if (!std::exchange(any, true)) out.text("xp"), out.number(proof), out.text(" 0\n");
                     out.text("xs"), out.number(proof), out.list(lemma), out.end_line();
                 });
                 return any;
             })
        .def("reason", [](LineWriter &out, Solver &solver,
                          const Literals &clause) { return stated(out, solver, solver.reason(clause)); })
        .def("reasons", [](LineWriter &out, Solver &solver, std::string_view head, Literals literals) {
            ClauseIds ids = solver.reasons(literals);
            for (ClauseId &id : ids) id = stated(out, solver, id);
            out.text(head), out.list(ids), out.end_line();
        });
}

}  // namespace

NB_MODULE(_search, m) {
    nb::set_leak_warnings(false);
    bind_scopes(m);
    bind_components(m);
    bind_solver(m);
    bind_engine(m);
    bind_writer(m);
    bind_enumerator(m);
}
