#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "scan/scanner.hpp"

namespace nb = nanobind;
using namespace scan;

namespace {

// Shares the ints of a block: a large DAG names the same few literals millions of times.
class Ints {
public:
    PyObject *operator()(int32_t n) {
        if (n <= -span || n >= span) return nb::int_(n).release().ptr();
        const size_t slot = n < 0 ? size_t(-n) * 2 + 1 : size_t(n) * 2;
        if (slot >= shared_.size()) shared_.resize(slot + 1);
        if (!shared_[slot]) shared_[slot] = nb::int_(n);
        return shared_[slot].inc_ref().ptr();
    }

private:
    static constexpr int32_t span = 1 << 15;
    std::vector<nb::object> shared_;
};

nb::object new_tuple(size_t size) {
    PyObject *tuple = PyTuple_New(Py_ssize_t(size));
    if (!tuple) throw nb::python_error();
    return nb::steal(tuple);
}

nb::object value(const Row &row, size_t i, Ints &ints) {
    const std::string_view text = row.text(i);
    switch (row.values[i].symbol) {
        case Symbol::number:
        case Symbol::label:
            return nb::steal(ints(row.number(i)));
        case Symbol::count:
            return nb::str(text.data(), text.size());
        case Symbol::list: {
            nb::object tuple = new_tuple(row.list(i).size());
            Py_ssize_t at = 0;
            for (int32_t n : row.list(i)) PyTuple_SET_ITEM(tuple.ptr(), at++, ints(n));
            return tuple;
        }
        default:
            return nb::bytes(text.data(), text.size());
    }
}

nb::tuple rows(const Scanner &scanner, nb::bytes block, int64_t first_line) {
    std::vector<nb::object> names;
    for (const std::string &name : scanner.names) names.push_back(nb::steal(PyUnicode_InternFromString(name.c_str())));
    nb::list found;
    Ints ints;
    const int64_t bad_line = scanner.scan({block.c_str(), block.size()}, first_line, [&](const Row &row) {
        nb::object tuple = new_tuple(2 + row.values.size());
        PyTuple_SET_ITEM(tuple.ptr(), 0, names[row.rule].inc_ref().ptr());
        PyTuple_SET_ITEM(tuple.ptr(), 1, nb::int_(row.line).release().ptr());
        for (size_t i = 0; i < row.values.size(); i++)
            PyTuple_SET_ITEM(tuple.ptr(), Py_ssize_t(2 + i), value(row, i, ints).release().ptr());
        found.append(tuple);
    });
    return nb::make_tuple(found, bad_line);
}

}  // namespace

NB_MODULE(_scan, m) {
    nb::set_leak_warnings(false);
    nb::class_<Scanner>(m, "Scanner").def(nb::init<const Rules &>()).def("rows", rows);
    m.def("count_lines", [](nb::bytes text) {
        size_t lines = 0;
        for (const char *at = text.c_str(), *const end = at + text.size(); at != end;) {
            uint8_t some = 0;  // a narrow counter lets the compiler take many bytes at once
            for (const char *const stop = at + std::min<ptrdiff_t>(end - at, 240); at != stop; at++)
                some += *at == '\n';
            lines += some;
        }
        return lines;
    });
}
