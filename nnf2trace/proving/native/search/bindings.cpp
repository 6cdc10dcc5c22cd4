#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "search/beliefs.hpp"
#include "search/enumerator.hpp"
#include "search/graph.hpp"
#include "search/join_graph.hpp"
#include "search/line_writer.hpp"
#include "search/marginals.hpp"
#include "walk/bindings.hpp"

namespace nb = nanobind;
using namespace search;

namespace {

nb::tuple split(Space &space, const Component &component, const Literals &literals) {
    Split split;
    space.split(component, literals, split);
    return nb::make_tuple(std::move(split.parts), std::move(split.free));
}

// The primal graph of some parts, over their variables numbered from 0 in order. A clause that is longer than
// `clique` is a path. None if there are more than `most` edges.
std::optional<Graph> graph(Space &space, const std::vector<const Component *> &parts, size_t clique, size_t most) {
    std::vector<uint32_t> vertex(space.variables + 1);
    uint32_t vertices = 0;
    Edges found;
    const auto is_too_many = [&] {
        std::sort(found.begin(), found.end());
        found.erase(std::unique(found.begin(), found.end()), found.end());
        return found.size() > most;
    };
    bool given_up = false;
    for (const Component *part : parts) {
        part->variables.each([&](Variable v) { vertex[v] = vertices++; });
        space.each_clause(*part, [&](Span<const Literal> clause) {
            for (size_t i = 1; i < clause.size() && !given_up; i++)
                for (size_t k = clause.size() > clique ? i - 1 : 0; k < i; k++)
                    found.emplace_back(vertex[variable(clause[k])], vertex[variable(clause[i])]);
            given_up = given_up || (found.size() > 4 * most && is_too_many());
        });
    }
    return is_too_many() ? std::nullopt : std::optional(Graph(vertices, found));
}

void bind_components(nb::module_ &m) {
    nb::class_<IndexSet>(m, "Scope")
        .def("__len__", &IndexSet::size)
        .def("__contains__", &IndexSet::contains)
        .def("members", &IndexSet::members);
    nb::class_<Component>(m, "Component")
        .def_ro("variables", &Component::variables)
        .def_ro("clauses", &Component::clauses)
        .def_prop_ro("key", [](const Component &c) { return nb::bytes(&c.key, sizeof c.key); });
    nb::class_<Space>(m, "Space")
        .def(
            "__init__",
            [](Space *space, Variable variables, const std::vector<Literals> &clauses, bool by_content,
               nb::handle shown) {
                std::optional<std::vector<Variable>> listed;
                if (!shown.is_none()) listed = nb::cast<std::vector<Variable>>(nb::list(shown));
                new (space) Space(variables, clauses, by_content, listed);
            },
            nb::arg(), nb::arg(), nb::arg("by_content"), nb::arg("shown") = nb::none())
        .def("shown", &Space::shown, nb::rv_policy::copy)
        .def("is_shown", [](const Space &space, Variable v) { return v <= space.variables && space.is_shown(v); })
        .def_prop_ro("whole", &Space::whole)
        .def("split", split)
        .def("graph", graph)
        .def("substitute", &Space::substitute)
        .def("clauses", [](Space &space, const Component &component) {
            std::vector<Literals> clauses;
            space.each_clause(component, [&](auto clause) { clauses.emplace_back(clause.begin(), clause.end()); });
            return clauses;
        });
}

void bind_graphs(nb::module_ &m) {
    nb::class_<Graph>(m, "Graph")
        .def(nb::init<Vertex, const Edges &>())
        .def("__len__", &Graph::size)
        .def("edges", &Graph::edges)
        .def("by_degree", &Graph::by_degree)
        .def("annealed", [](const Graph &graph, const EliminationTree &tree, uint64_t work, size_t light, double first,
                            double last, const std::function<bool()> &must_stop) {
            return annealed(graph, tree, {work, light, first, last}, must_stop);
        });
    nb::class_<EliminationTree>(m, "EliminationTree")
        .def(nb::init<const Graph &, Vertices>())
        .def_ro("order", &EliminationTree::order)
        .def_prop_ro("width", &EliminationTree::width)
        .def_prop_ro("mass", &EliminationTree::mass)
        .def("decomposition", &EliminationTree::decomposition);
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
        .def("mend_model", [](Solver &solver, const Component &part) { return solver.mend_model(part, false); })
        .def_prop_ro("inconsistent", &Solver::inconsistent)
        .def("derive", &Solver::derive)
        .def("imply", &Solver::imply)
        .def("in_model", &Solver::in_model)
        .def("prefer",
             [](Solver &solver, const Literals &literals) {
                 for (Literal l : literals) solver.prefer(l);
             })
        .def_rw("lemma_bytes", &Solver::lemma_bytes)
        .def("renumber", [](Solver &solver, ClauseIds numbers) { solver.log.numbers = std::move(numbers); })
        .def_prop_rw(
            "next_number", [](const Solver &solver) { return solver.log.next_number; },
            [](Solver &solver, uint32_t number) { solver.log.next_number = number; })
        .def(
            "derivation",
            [](Solver &solver, std::optional<Literals> literals) {
                Literals clauses;
                ClauseIds ids;
                if (literals)
                    solver.reasons(*literals, ids, &clauses);
                else
                    ids.push_back(solver.reason({}, &clauses));
                solver.log.forgotten.clear();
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
        .def("model", &Solver::model);
}

void bind_engine(nb::module_ &m) {
    nb::class_<Brancher>(m, "Brancher")
        .def(nb::init<Space &, Solver &, std::vector<double>, bool>(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg("kernels"), nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
        .def_prop_ro(
            "space", [](Brancher &brancher) { return &brancher.space; }, nb::rv_policy::reference)
        .def_prop_ro(
            "solver", [](Brancher &brancher) { return &brancher.solver; }, nb::rv_policy::reference)
        .def_prop_ro("effort", &Brancher::effort)
        .def("equate", &Brancher::equate)
        .def("choose", [](Brancher &brancher, const Component &component) {
            Equivalences equivalences;
            const Variable x = brancher.choose(component, equivalences);
            return std::make_pair(x, equivalences);
        });
    nb::class_<Marginals>(m, "Marginals")
        .def(nb::init<Brancher &, std::vector<double>>(), nb::keep_alive<1, 2>())
        .def("projected", &Marginals::projected)
        .def("annealed", &Marginals::annealed);
    nb::class_<Beliefs>(m, "Beliefs")
        .def(nb::init<Brancher &, std::vector<double>>(), nb::keep_alive<1, 2>())
        .def("marginal", &Beliefs::marginal);
    nb::class_<JoinGraph>(m, "JoinGraph")
        .def(
            "__init__",
            [](JoinGraph *graph, Brancher &brancher, const std::vector<Variable> &order, std::vector<double> odds,
               uint64_t work, nb::callable tick) {
                new (graph) JoinGraph(brancher, order, std::move(odds), work, [tick] { tick(); });
            },
            nb::keep_alive<1, 2>())
        .def_prop_ro("is_exact", &JoinGraph::is_exact)
        .def("sweep", &JoinGraph::sweep)
        .def("last", &JoinGraph::last)
        .def("marginal", &JoinGraph::marginal);
}

nb::tuple advance(Enumerator &enumerator, size_t most, LineWriter *out, bool keep) {
    nb::list cubes;
    size_t found = 0;
    Literals cube;
    // The clock may raise an exception, so a batch that has cubes ends before that is looked at.
    for (; found < most && enumerator.next(found > 0); found++) {
        if (!out && !keep) continue;
        enumerator.sorted_cube(cube);
        if (out) out->line("v", cube);
        if (keep) cubes.append(nb::tuple(nb::cast(cube)));
    }
    return nb::make_tuple(found, cubes);
}

void bind_enumerator(nb::module_ &m) {
    nb::class_<Enumerator>(m, "Enumerator")
        .def("__init__",
             [](Enumerator *enumerator, const Space &space, const std::vector<Variable> &hidden, nb::callable tick) {
                 new (enumerator) Enumerator(space.variables, *space.whole().table, hidden, [tick] { tick(); });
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
        .def("line", &LineWriter::line<Literals>)
        .def("lists", &LineWriter::line<Literals, Literals>);
}

}  // namespace

NB_MODULE(_search, m) {
    nb::set_leak_warnings(false);
    bind_components(m);
    bind_graphs(m);
    bind_solver(m);
    bind_engine(m);
    bind_writer(m);
    bind_enumerator(m);
    bind_walk(m);
}
