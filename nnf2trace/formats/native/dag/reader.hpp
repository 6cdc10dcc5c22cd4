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

    Reader(const std::string &format, const scan::Rules &, Fail);

    std::vector<Node> nodes;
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
    // These are for after `resolve`. A node's arcs are numbered from 0.
    uint32_t arcs_of(size_t place) const { return starts_[place + 1] - starts_[place]; }
    uint32_t child(size_t place, uint32_t arc) const { return children_[in_file(place, arc)]; }
    scan::Numbers arc_literals(size_t place, uint32_t arc) const;
    // Makes room. No `child` or `place` may be asked for afterwards.
    void release_children() {
        children_ = std::vector<int32_t>();
        places_ = Places();
    }

private:
    const scan::Scanner scanner_;
    const Fail fail_;
    void (Reader::*statement_)(std::string_view rule, const scan::Row &);
    uint32_t line_ = 0;
    Places places_;
    // A CCDD's decision keeps its two literals here too.
    std::vector<int32_t> own_;
    std::vector<int32_t> children_;    // by arc; in d4's format they are names until they are resolved, else places
    std::vector<uint32_t> starts_{0};  // of each node's arcs

    // Only d4's arcs have lines of their own, in any order. The others take 4 bytes each, about as in the file.
    const bool has_arc_lines_;
    std::vector<int32_t> parents_, literals_;
    std::vector<uint32_t> literal_ends_, by_parent_;
    std::vector<std::pair<size_t, uint32_t>> doubtful_;  // arcs that came before their nodes, with their lines

    uint32_t in_file(size_t place, uint32_t arc) const {
        return has_arc_lines_ ? by_parent_[starts_[place] + arc] : starts_[place] + arc;
    }
    scan::Numbers kept_by(size_t place) const;
    void sort_arcs();

    void d4(std::string_view rule, const scan::Row &);
    void c2d(std::string_view rule, const scan::Row &);
    void ccdd(std::string_view rule, const scan::Row &);
    void header(int64_t nodes);
    void add_node(int32_t name, Kind, bool is_leaf = false, bool flagged = false);
    void add_child(int32_t parent, int32_t child);
    void add_equivalence(int32_t kernel, int32_t name);
};

}  // namespace dag
