// SDD and DDDMP files. Both list children first, and neither's nodes are those of a FlatDag one to one.
#pragma once

#include "basics/kind.hpp"
#include "dag/places.hpp"
#include "scan/scanner.hpp"

namespace dag {

// The fields of core/dags/flat.py's FlatDag. A node's literals and arcs are added before the node.
struct Flat {
    std::vector<core::Kind> kinds;
    std::vector<int32_t> names, lines, arc_starts{0}, children, literal_starts{0}, literals, own_starts{0}, own;

    void add_arc(int32_t child);
    // Returns its position.
    int32_t add_node(core::Kind, int32_t name, uint32_t line);
};

class SddReader {
public:
    SddReader(const scan::Rules &, Fail);

    int64_t header_line = 0, stated_nodes = 0;

    // Returns the line of a syntax error, or 0.
    int64_t feed(std::string_view block, int64_t first_line);
    size_t size() const { return nodes_.size(); }
    // From the last node. Each element is a conjunction with a negative name, just before its disjunction.
    Flat flatten() const;

private:
    struct Node {
        int32_t name, literal;
        uint32_t line, members_end;
        core::Kind kind;
    };

    const scan::Scanner scanner_;
    const Fail fail_;
    Places places_;
    std::vector<Node> nodes_;
    std::vector<int32_t> members_;  // the places of primes and subs, in turn

    void statement(std::string_view rule, const scan::Row &);
    uint32_t members_begin(size_t place) const { return place ? nodes_[place - 1].members_end : 0; }
};

// Of the lines after `.nodes`. formats/dddmp.py reads the header.
class BddReader {
public:
    // What the nodes say of a variable, and where they first do. Empty if they have no such field.
    using Info = std::pair<std::string, uint32_t>;

    // `variables` are those of the FlatDag, by the index that the nodes have.
    BddReader(const scan::Rules &, Fail, std::vector<int32_t> variables);

    std::vector<Info> infos;
    int64_t end_line = 0;

    int64_t feed(std::string_view block, int64_t first_line);
    size_t size() const { return nodes_.size(); }
    bool has(int32_t name) const { return places_[std::abs(name)] >= 0; }
    // Complement arcs are pushed down: the negation of a node is a node too, whose name is negative.
    Flat flatten(int32_t root) const;

private:
    struct Node {
        int32_t name, variable;  // 0 for a constant
        uint32_t line;
        uint32_t sides[2];  // low and high, as twice the place, plus 1 for a complement; or a constant's value
    };

    const scan::Scanner scanner_;
    const Fail fail_;
    const std::vector<int32_t> variables_;
    Places places_;
    std::vector<Node> nodes_;

    void add(const scan::Row &);
    uint32_t side(int32_t child, int32_t parent, uint32_t line) const;
};

}  // namespace dag
