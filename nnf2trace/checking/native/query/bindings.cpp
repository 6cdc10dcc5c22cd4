#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/vector.h>

#include "query/passes.hpp"
#include "query/reader.hpp"

using namespace query;

namespace {

nb::tuple gate(const Circuit &circuit, Gate gate) {
    const auto [kind, first, second] = circuit.nodes.at(gate);
    const Circuit::Span literals = circuit.literals(gate);
    return nb::make_tuple(int(kind), first, second, Literals(literals.begin(), literals.end()));
}

std::vector<Gate> kernels(const Circuit &circuit) {
    std::vector<Gate> found;
    for (size_t gate = 0; gate < circuit.nodes.size(); gate++)
        if (circuit.nodes[gate].kind == Kind::kernel) found.push_back(Gate(gate));
    return found;
}

}  // namespace

NB_MODULE(_query, m) {
    nb::set_leak_warnings(false);
    nb::class_<Circuit>(m, "Circuit")
        .def_ro("root", &Circuit::root)
        .def("gate", gate)
        .def("kernels", kernels)
        .def("conditioned", conditioned)
        .def("values", values, nb::arg("weights"), nb::arg("one"), nb::arg("heaviest"), nb::arg("tick"));
    nb::class_<Reader>(m, "Reader")
        .def(nb::init<size_t, const Literals &, const Literals &>())
        .def("read", &Reader::read)
        .def("finish", &Reader::finish);
    nb::class_<Backward>(m, "Backward")
        .def(nb::init<const Circuit &, nb::list, nb::object>(), nb::keep_alive<1, 2>())
        .def("run", &Backward::run);
}
