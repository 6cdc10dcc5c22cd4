// What the open branches of a mice+ trace have left, as a graph whose nodes are the variables and the clauses.
//
// A node's bit is set while it is left. Open branches leave disjoint sets with no edge between them, so one array
// serves them all, and nothing is ever undone: a branch sets the bits of its component, and all are clear at its end.
#pragma once

#include <memory>
#include <unordered_map>

#include "check/node_set.hpp"
#include "check/referee.hpp"

namespace check {

class Pieces {
public:
    // The clauses of the root or of a core. A component restricts them to its variables: the rest is false.
    struct Table {
        Lists clauses;  // sets, without tautologies
        int32_t first;  // the node of the first
        Numbers operator[](int32_t node) const { return clauses[size_t(node - first)]; }
    };

    Pieces(int32_t variables, Referee &);

    const std::shared_ptr<const Table> &table() const { return layers_.back().table; }
    bool is_variable(uint32_t word) const { return word < variable_words_; }
    bool is_left(int32_t literal) const { return left_[word_of(literal)] & bit_of(literal); }

    // Each returns a whole component. The core's clauses stand for its variables until `leave_core`.
    NodeSet enter_root(Lists clauses);
    NodeSet enter_core(const NodeSet &component, const std::unordered_map<int32_t, int32_t> &replacement);
    void leave_core();

    void open(const NodeSet &component);
    void assign(int32_t literal);
    void drop_blocked(int32_t pivot);
    // Seeds the next `take` with those of the variables that are left.
    void seed(uint32_t word, Bits variables);
    // The pieces that hold the seeds.
    void take(NodeSet &taken);
    // Visits and clears the words of a component's nodes that are still left.
    template <class Visit>
    void close(const NodeSet &component, Visit visit) {
        component.each_word([&](uint32_t word, Bits bits) {
            if (const Bits left = left_[word] & bits) visit(word, left);
            left_[word] &= ~bits;
        });
    }

    List variables(const NodeSet &) const;
    bool satisfies(Numbers literals, const NodeSet &component);
    // Of a component on the present table, and one with the same variables.
    bool same_clauses(const NodeSet &here, const NodeSet &earlier, const Table &its_table);

private:
    struct Edge {
        Bits bits;      // a node's neighbours in one word
        Bits positive;  // for a variable, the clauses among them that hold it unnegated
        uint32_t word;
    };
    struct Span {
        uint32_t begin = 0, end = 0;
    };
    struct Layer {
        std::shared_ptr<const Table> table;
        size_t edges;                                  // how many there were before
        std::vector<std::pair<int32_t, Span>> hidden;  // the spans that it replaced
    };
    // The words with nodes that are reached, and whose edges are not yet followed.
    struct Frontier {
        std::vector<uint32_t> words;
        size_t size = 0;
    };

    const int32_t variables_;
    const uint32_t variable_words_;
    Referee &referee_;
    std::vector<Layer> layers_;
    std::vector<Edge> edges_;
    std::vector<Span> spans_;                    // of edges, by node
    std::vector<Bits> left_, reached_, marked_;  // by word; the last two are 0 between calls
    Frontier variable_frontier_, clause_frontier_;
    std::vector<uint32_t> marked_words_;
    Marks literals_;

    void enter(const List &variables, Lists clauses, NodeSet &whole);
    void follow(Frontier &from, Frontier &to);
    List clauses(const NodeSet &) const;
    List holding(int32_t literal) const;
    std::vector<List> contents(const Table &, const List &nodes);
};

}  // namespace check
