#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "basics/buffer.hpp"
#include "dag/diagrams.hpp"
#include "dag/reader.hpp"

namespace nb = nanobind;
using namespace dag;

namespace {

// A Python array of a known size, filled from the front.
template <class T>
struct Column {
    nb::object array;
    core::Buffer<T> items;
    T *end;

    Column(const char *type, size_t size)
        : array(nb::module_::import_("array").attr("array")(type, nb::make_tuple(0)) * nb::int_(size)),
          items(array),
          end(items.begin()) {}
    void add(T item) { *end++ = item; }
    void add(scan::Numbers numbers) { end = std::copy(numbers.begin(), numbers.end(), end); }
    int32_t size() const { return int32_t(end - items.begin()); }
};

// The positions of the children of the nodes in `order`, by arc.
nb::object children_of(const Reader &reader, const std::vector<uint32_t> &order, size_t arcs) {
    std::vector<int32_t> position(reader.nodes.size());
    for (size_t i = 0; i < order.size(); i++) position[order[i]] = int32_t(i);
    Column<int32_t> children("i", arcs);
    for (uint32_t at : order)
        for (uint32_t arc = 0; arc < reader.arcs_of(at); arc++) children.add(position[reader.child(at, arc)]);
    return children.array;
}

// The fields of core/dags/flat.py's FlatDag. Afterwards the reader has only its nodes.
nb::tuple flatten(Reader &reader, uint32_t root) {
    const std::vector<uint32_t> order = reader.order(root);
    size_t arcs = 0, along = 0, owned = 0;
    for (uint32_t at : order) {
        owned += reader.own_literals(at).size();
        arcs += reader.arcs_of(at);
        for (uint32_t arc = 0; arc < reader.arcs_of(at); arc++) along += reader.arc_literals(at, arc).size();
    }
    const nb::object children = children_of(reader, order, arcs);
    reader.release_children();
    Column<Kind> kinds("B", order.size());
    Column<int32_t> names("i", order.size()), lines("i", order.size()), arc_starts("i", order.size() + 1);
    Column<int32_t> literal_starts("i", arcs + 1), literals("i", along);
    Column<int32_t> own_starts("i", order.size() + 1), own("i", owned);
    for (auto *starts : {&arc_starts, &literal_starts, &own_starts}) starts->add(0);
    for (uint32_t at : order) {
        kinds.add(reader.nodes[at].kind);
        names.add(reader.nodes[at].name);
        lines.add(int32_t(reader.nodes[at].line));
        for (uint32_t arc = 0; arc < reader.arcs_of(at); arc++) {
            literals.add(reader.arc_literals(at, arc));
            literal_starts.add(literals.size());
        }
        arc_starts.add(literal_starts.size() - 1);
        own.add(reader.own_literals(at));
        own_starts.add(own.size());
    }
    return nb::make_tuple(kinds.array, names.array, lines.array, arc_starts.array, children, literal_starts.array,
                          literals.array, own_starts.array, own.array);
}

template <class T>
nb::object array_of(std::vector<T> items, const char *type = "i") {
    Column<T> column(type, items.size());
    std::copy(items.begin(), items.end(), column.end);
    return column.array;
}

// Each vector goes once it is copied.
nb::tuple arrays(Flat flat) {
    return nb::make_tuple(array_of(std::move(flat.kinds), "B"), array_of(std::move(flat.names)),
                          array_of(std::move(flat.lines)), array_of(std::move(flat.arc_starts)),
                          array_of(std::move(flat.children)), array_of(std::move(flat.literal_starts)),
                          array_of(std::move(flat.literals)), array_of(std::move(flat.own_starts)),
                          array_of(std::move(flat.own)));
}

template <class AnyReader>
int64_t feed(AnyReader &reader, nb::bytes block, int64_t line) {
    return reader.feed({block.c_str(), block.size()}, line);
}

}  // namespace

NB_MODULE(_dag, m) {
    nb::set_leak_warnings(false);
    nb::class_<Reader::Node>(m, "Declared")
        .def_ro("name", &Reader::Node::name)
        .def_ro("line", &Reader::Node::line)
        .def_ro("is_leaf", &Reader::Node::is_leaf);
    nb::class_<Reader>(m, "Reader")
        .def(nb::init<const std::string &, const scan::Rules &, Fail>())
        .def("feed", feed<Reader>)
        .def("__len__", [](const Reader &reader) { return reader.nodes.size(); })
        .def("__getitem__", [](const Reader &reader, size_t place) { return reader.nodes.at(place); })
        .def_ro("header_line", &Reader::header_line)
        .def_ro("stated_nodes", &Reader::stated_nodes)
        .def_ro("variables", &Reader::variables)
        .def_ro("only_literals", &Reader::only_literals)
        .def("place", &Reader::place)
        .def("resolve", &Reader::resolve)
        .def("flatten", flatten);
    nb::class_<SddReader>(m, "SddReader")
        .def(nb::init<const scan::Rules &, Fail>())
        .def("feed", feed<SddReader>)
        .def("__len__", &SddReader::size)
        .def_ro("header_line", &SddReader::header_line)
        .def_ro("stated_nodes", &SddReader::stated_nodes)
        .def("flatten", [](const SddReader &reader) { return arrays(reader.flatten()); });
    nb::class_<BddReader>(m, "BddReader")
        .def(nb::init<const scan::Rules &, Fail, std::vector<int32_t>>())
        .def("feed", feed<BddReader>)
        .def("__len__", &BddReader::size)
        .def("__contains__", &BddReader::has)
        .def_ro("end_line", &BddReader::end_line)
        .def("info",
             [](const BddReader &reader, size_t index) {
                 const auto &[word, line] = reader.infos.at(index);
                 return nb::make_tuple(nb::bytes(word.data(), word.size()), line);
             })
        .def("flatten", [](const BddReader &reader, int32_t root) { return arrays(reader.flatten(root)); });
}
