// The text of a DAG, written node by node from the leaves up. docs/reference/formats.md describes the formats.
#pragma once

#include <string>

#include "search/cache.hpp"
#include "search/line_writer.hpp"

namespace search {

// A node's number in the file. The constants get theirs only where a line needs them.
using Node = uint32_t;
constexpr Node false_node = UINT32_MAX, true_node = UINT32_MAX - 1;

// A conjunction that need not become a node of its own.
struct Arm {
    Literals literals;
    std::vector<Node> parts;
};

class DagText {
public:
    // Equal nodes are written once, as far as a table of `table_bytes` remembers them.
    static std::unique_ptr<DagText> of(const std::string &format, LineWriter &, Variable variables, size_t table_bytes);
    virtual ~DagText() = default;

    // These may change the arms that they get.
    Node conjunction(Arm &);
    // `high` holds if x does, and `low` if not. Neither lists x.
    Node decision(Literal x, Arm &high, Arm &low);
    // Of two arms or more, none of them false.
    Node disjunction(std::vector<Arm> &);
    Node kernel(Node core, const Equivalences &);
    // Writes the last lines, and gives those that go before all others, since they may hold counts.
    virtual std::string finish(Node root) = 0;

protected:
    DagText(LineWriter &out, Variable variables, size_t table_bytes, Node first_number)
        : out_(out), variables_(variables), next_(first_number), table_(table_bytes, [](Node) {}) {}

    LineWriter &out_;
    const Variable variables_;
    Node next_;

    Node number();
    // No part of what these get is a constant, and no x is negative.
    virtual Node write_conjunction(Arm &) = 0;
    virtual Node write_decision(Literal x, Arm &high, Arm &low);
    // Of a decision on x the high arm is first, and both list x. For any other, x is 0.
    virtual Node write_disjunction(Literal x, Span<Arm>);
    virtual Node write_kernel(Node core, const Equivalences &);

private:
    Cache<Node> table_;  // each node plus 1, since 0 is an empty slot

    template <class Write>
    Node shared(Key, Write);
};

}  // namespace search
