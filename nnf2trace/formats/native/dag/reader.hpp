// The nodes and arcs of a DAG file, in the file's order. The modules of formats/ say what the lines mean.
#pragma once

#include "basics/kind.hpp"
#include "dag/places.hpp"
#include "scan/scanner.hpp"

namespace dag {

using core::Kind;

class Reader {
public:
    struct Node {
        int32_t name;
        uint32_t line, own_end;
        Kind kind;
        bool is_leaf;  // declared as one, so it may have no arcs
        bool flagged;  // under `d4 -drat`, each of its arcs starts with a cache flag
    };
    struct Arc {
        int32_t parent, child;  // by name, and by place once they are resolved
        uint32_t literals_end;
    };

    Reader(const std::string &format, const scan::Rules &, Fail);

    std::vector<Node> nodes;
    std::vector<Arc> arcs;
    std::vector<int32_t> literals, own;
    int64_t header_line = 0, stated_nodes = 0, variables = 0;
    bool only_literals = true;

    // Returns the line of a syntax error, or 0.
    int64_t feed(std::string_view block, int64_t first_line);
    // After the last block: resolves the arcs, and gives the places of the nodes with no parent.
    std::vector<uint32_t> resolve();
    // The places of the nodes that the root reaches, children first.
    std::vector<uint32_t> order(uint32_t root);

    int32_t place(int32_t name) const { return places_[name]; }
    scan::Numbers own_literals(size_t place) const;
    scan::Numbers arc_literals(size_t arc) const;
    // The arcs of a node, after `order`.
    scan::Numbers arcs_of(size_t place) const { return {&by_parent_[starts_[place]], &by_parent_[starts_[place + 1]]}; }

private:
    const scan::Scanner scanner_;
    const Fail fail_;
    void (Reader::*statement_)(std::string_view rule, const scan::Row &);
    uint32_t line_ = 0;
    Places places_;
    std::vector<int32_t> by_parent_;
    std::vector<std::pair<size_t, uint32_t>> doubtful_;  // arcs that came before their nodes, with their lines
    std::vector<uint32_t> starts_;

    void d4(std::string_view rule, const scan::Row &);
    void c2d(std::string_view rule, const scan::Row &);
    void ccdd(std::string_view rule, const scan::Row &);
    void header(int64_t nodes);
    void add_node(int32_t name, Kind, bool is_leaf = false, bool flagged = false);
    void add_arc(int32_t parent, int32_t child);
    void add_child(int32_t parent, int32_t child);
    void add_equivalence(int32_t kernel, int32_t child);
};

}  // namespace dag
