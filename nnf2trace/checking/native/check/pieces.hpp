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
    // The root's clauses, or those that a kernel changed. Each table starts a word. A component restricts its
    // clauses to its variables, for their other literals are false.
    struct Table {
        Lists clauses;  // sets, without tautologies
        int32_t first;  // the node of the first
        std::shared_ptr<Table> parent;

        Numbers operator[](int32_t node) const { return clauses[size_t(node - first)]; }
        ~Table() {  // without recursion
            while (parent.use_count() == 1) parent = std::exchange(parent->parent, nullptr);
        }
    };

    Pieces(int32_t variables, Referee &);

    // The innermost table that a component needs.
    const std::shared_ptr<Table> &table(const NodeSet &component) const { return table_at(component.last_word()); }
    Numbers clause(int32_t node) const { return (*table_at(word_of(node)))[node]; }
    bool is_variable(uint32_t word) const { return word < variable_words_; }
    bool is_left(int32_t literal) const { return left_[word_of(literal)] & bit_of(literal); }

    // Each returns a whole component. A core's new clauses are nodes until `leave_core`.
    NodeSet enter_root(Lists clauses);
    NodeSet enter_core(const NodeSet &component, const std::unordered_map<int32_t, int32_t> &replacement);
    void leave_root();
    void leave_core();

    void open(const NodeSet &component);
    void assign(int32_t literal);
    void drop_blocked(int32_t pivot);
    // Seeds the next `take` with those of the variables that are left.
    void seed(uint32_t word, Bits variables);
    // The pieces that hold the seeds, which are of the open component.
    void take(NodeSet &taken, const NodeSet &component);
    // A short cut: takes those very nodes of the present tables, if they are some pieces of the open component.
    bool take_again(const NodeSet &earlier, const NodeSet &component, bool is_last);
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
    bool same_variables(const NodeSet &, const NodeSet &) const;
    // Of a component that was just taken, and an earlier one with the same variables.
    bool same_clauses(const NodeSet &here, const NodeSet &earlier, const Table *its_table);

private:
    struct Edge {
        Bits bits;      // a node's neighbours in one word
        Bits positive;  // for a variable, the clauses among them that hold it unnegated
        uint32_t word;

        Bits holding(int32_t literal) const { return literal > 0 ? positive : bits ^ positive; }
    };
    // After an odd number of edges comes a copy of the last.
    struct Span {
        uint32_t begin = 0, end = 0;
    };
    struct Layer {
        std::shared_ptr<Table> table;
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
    Lists these_, those_;

    const std::shared_ptr<Table> &table_at(uint32_t word) const;
    bool is_marked(int32_t literal) const { return marked_[word_of(literal)] & bit_of(literal); }
    uint32_t edges_end() const { return edges_.size() < INT32_MAX ? uint32_t(edges_.size()) : throw std::bad_alloc(); }
    void add_table(Lists clauses);
    void link_variables(const List &variables);
    void append_table(NodeSet &whole) const;
    bool has_clause_left(const NodeSet &component) const;
    void mark_frontier();
    void follow(Frontier &from, Frontier &to);
    bool touches(uint32_t word, Bits nodes, const std::vector<Bits> &others) const;
    List holding(int32_t literal) const;
    bool meets(int32_t node) const;
    void restrict(const NodeSet &component, const Table *, const NodeSet &other, const Table *, Lists &out) const;
};

}  // namespace check
