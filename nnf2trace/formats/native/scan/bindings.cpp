#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "scan/scanner.hpp"

namespace nb = nanobind;
using namespace scan;

namespace {

// Shares the ints below a span: a large file names the same few literals millions of times.
class Ints {
public:
    explicit Ints(int32_t span) : span_(span) {}

    PyObject *operator()(int32_t n) {
        if (n <= -span_ || n >= span_) return nb::int_(n).release().ptr();
        const size_t slot = n < 0 ? size_t(-n) * 2 + 1 : size_t(n) * 2;
        if (slot >= shared_.size()) shared_.resize(slot + 1);
        if (!shared_[slot]) shared_[slot] = nb::int_(n);
        return shared_[slot].inc_ref().ptr();
    }

private:
    int32_t span_;
    std::vector<nb::object> shared_;
};

nb::object new_tuple(size_t size) {
    PyObject *tuple = PyTuple_New(Py_ssize_t(size));
    if (!tuple) throw nb::python_error();
    return nb::steal(tuple);
}

nb::object tuple_of(Numbers numbers, Ints &ints) {
    nb::object tuple = new_tuple(numbers.size());
    Py_ssize_t at = 0;
    for (int32_t n : numbers) PyTuple_SET_ITEM(tuple.ptr(), at++, ints(n));
    if (at) PyObject_GC_UnTrack(tuple.ptr());  // it can be in no cycle
    return tuple;
}

nb::object value(const Row &row, size_t i, Ints &ints) {
    const std::string_view text = row.text(i);
    switch (row.values[i].symbol) {
        case Symbol::number:
        case Symbol::label:
            return nb::steal(ints(row.number(i)));
        case Symbol::count:
            return nb::str(text.data(), text.size());
        case Symbol::list:
            return tuple_of(row.list(i), ints);
        default:
            return nb::bytes(text.data(), text.size());
    }
}

// Makes Python's rows of the scanner's.
class RowMaker {
public:
    RowMaker(const Scanner &scanner, int32_t shared_span) : ints(shared_span) {
        for (const std::string &name : scanner.names)
            names_.push_back(nb::steal(PyUnicode_InternFromString(name.c_str())));
    }

    nb::object operator()(const Row &row) {
        nb::object tuple = new_tuple(2 + row.values.size());
        PyTuple_SET_ITEM(tuple.ptr(), 0, names_[row.rule].inc_ref().ptr());
        PyTuple_SET_ITEM(tuple.ptr(), 1, nb::int_(row.line).release().ptr());
        for (size_t i = 0; i < row.values.size(); i++)
            PyTuple_SET_ITEM(tuple.ptr(), Py_ssize_t(2 + i), value(row, i, ints).release().ptr());
        return tuple;
    }

    Ints ints;

private:
    std::vector<nb::object> names_;
};

nb::tuple rows(const Scanner &scanner, nb::bytes block, int64_t first_line) {
    RowMaker make(scanner, 1 << 15);
    nb::list found;
    const int64_t bad_line =
        scanner.scan({block.c_str(), block.size()}, first_line, [&](const Row &row) { found.append(make(row)); });
    return nb::make_tuple(found, bad_line);
}

// Collects the clauses of a DIMACS file, so that Python sees one row for a whole run of their lines.
class ClauseReader {
public:
    explicit ClauseReader(const Scanner &scanner)
        : scanner_(scanner), rule_(scanner.rule("clauses")), make_(scanner, 1 << 20) {}

    nb::tuple rows(nb::bytes block, int64_t first_line) {
        nb::list found;
        const int64_t bad_line = scanner_.scan({block.c_str(), block.size()}, first_line, [&](const Row &row) {
            if (row.rule == rule_) {
                take(row.number(0), row.line);
                for (int32_t number : row.list(1)) take(number, row.line);
            } else {
                end_run(found);
                found.append(make_(row));
            }
        });
        end_run(found);
        return nb::make_tuple(found, bad_line);
    }

    nb::object unfinished() { return tuple_of({open_.data(), open_.data() + open_.size()}, make_.ints); }

private:
    void take(int32_t number, int64_t line) {
        if (largest_ < 0) run_line_ = line;
        if (std::abs(number) > largest_) {
            largest_ = std::abs(number);
            largest_line_ = line;
        }
        if (number) return open_.push_back(number);
        run_.append(unfinished());
        open_.clear();
    }

    void end_run(nb::list &found) {
        if (largest_ < 0) return;
        found.append(nb::make_tuple("clauses", run_line_, run_, largest_, largest_line_));
        run_ = nb::list();
        largest_ = -1;
    }

    const Scanner scanner_;
    const size_t rule_;
    RowMaker make_;
    std::vector<int32_t> open_;
    nb::list run_;
    int32_t largest_ = -1;  // between runs
    int64_t run_line_ = 0;
    int64_t largest_line_ = 0;
};

}  // namespace

NB_MODULE(_scan, m) {
    nb::set_leak_warnings(false);
    nb::class_<Scanner>(m, "Scanner").def(nb::init<const Rules &>()).def("rows", rows);
    nb::class_<ClauseReader>(m, "ClauseReader")
        .def(nb::init<const Scanner &>())
        .def("rows", &ClauseReader::rows)
        .def("unfinished", &ClauseReader::unfinished);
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
