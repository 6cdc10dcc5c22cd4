#include <nanobind/stl/array.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "form/census.hpp"
#include "form/hoisting.hpp"
#include "form/normal_form.hpp"
#include "form/polynomial.hpp"

namespace nb = nanobind;
using namespace core;

namespace {

nb::tuple as_tuple(const Term &term) { return nb::make_tuple(term.literals, term.factors); }

nb::bytes as_bytes(const Literals &items) { return nb::bytes(items.data(), items.size() * sizeof(Literal)); }

}  // namespace

NB_MODULE(_form, m) {
    nb::set_leak_warnings(false);
    nb::class_<NormalForm>(m, "NormalForm")
        .def(nb::init<nb::handle, Variable, bool, NormalForm::Fail, std::function<void()>>())
        .def_ro("decisions", &NormalForm::decisions)
        .def_ro("undecided", &NormalForm::undecided)
        .def_prop_ro("smooth", &NormalForm::smooth)
        .def("root",
             [](NormalForm &form) {
                 Term term;
                 return form.root(term) ? nb::object(as_tuple(term)) : nb::none();
             })
        .def("arm",
             [](NormalForm &form, Factor factor, Literal literal) {
                 Term term;
                 form.arm(factor, literal, term);
                 return as_tuple(term);
             })
        .def("decided", [](NormalForm &form, Factor factor) { return form.is_kernel(factor) ? 0 : form.seed(factor); })
        .def("equivalences", &NormalForm::equivalences)
        .def("node", &NormalForm::node)
        .def("scope", [](NormalForm &form, Factor factor) {
            std::vector<Variable> scope;
            form.scope(factor, scope);
            return scope;
        });
    m.def("hoisted", [](nb::handle flat, size_t most, const std::function<void()> &tick) -> nb::object {
        const auto found = hoisted(flat, most, tick);
        if (!found) return nb::none();
        return nb::make_tuple(as_bytes(found->first), as_bytes(found->second));
    });
    nb::class_<Census>(m, "Census")
        .def(nb::init<nb::handle>())
        .def("depth", &Census::depth)
        .def("nodes", &Census::nodes)
        .def("models", &Census::models);
    nb::class_<Polynomial>(m, "Polynomial")
        .def(nb::init<nb::handle, Variable, std::function<void()>>())
        .def("at", &Polynomial::at)
        .def("model", &Polynomial::model)
        .def("unpartitioned", &Polynomial::unpartitioned);
}
