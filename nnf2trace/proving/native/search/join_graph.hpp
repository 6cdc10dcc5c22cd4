// Marginals from tables, by iterative join-graph propagation (Dechter, Kask and Mateescu, UAI 2002).
//
// The variables are summed out in order, as in an exact count by dynamic programming. Where a table would grow too
// large, the variable's clauses go to several clusters, which only tell each other what they believe of it. If that
// never happens, the marginals are exact. All numbers are logarithms, since odds in a large formula pass any float.
#pragma once

#include "search/brancher.hpp"

namespace search {

class JoinGraph {
public:
    // The solver must be at the root. `order` is that of elimination, with the hidden variables first. `odds` are the
    // variables' own, by their weights. A sweep over the tables may take about that much `work`.
    JoinGraph(Brancher &, const std::vector<Variable> &order, std::vector<double> odds, uint64_t work,
 std::function<void()> tick);

    bool is_exact() const { return layout_.is_exact; }
    // Lets the clusters' beliefs settle a little more. False once they have. Marginals need at least one.
    bool sweep();
    // The component's variable that is eliminated last, which is the one to decide.
    Variable last(const Component &) const;
    // Given the solver's values of the variables that are eliminated later.
    double marginal(Variable) const;

private:
    using Scope = std::vector<uint32_t>;  // places in the order, rising; the first is bit 0 of a table's index
    using Table = std::vector<float>;

    // What comes into a cluster over one scope.
    struct Port {
        Scope scope;
        std::vector<uint32_t> clauses, children;
    };
    struct Cluster {
        Scope scope;
        std::vector<Port> ports;
        Table own;       // the product of its ports
        Table up, down;  // the messages to its parent and from it, over all of the scope but the first
        double opinion = 0;  // the odds that it gives its variable

        uint64_t work() const { return uint64_t(1 + ports.size()) << scope.size(); }
    };
    struct Layout {
        std::vector<Cluster> clusters;
        std::vector<uint32_t> starts;  // of each place's clusters
        uint64_t work = 0;
        bool is_exact = true;
    };

    Space &space_;
    const Solver &solver_;
    const std::function<void()> tick_;
    const std::vector<Variable> order_;
    const std::vector<double> odds_;
    std::vector<uint32_t> place_;
    std::vector<Literals> clauses_;  // in the order of their places
    Layout layout_;
    bool has_swept_ = false;
    double moved_ = 0;  // the largest change of an opinion in this sweep
    uint64_t next_tick_ = 0;
    std::vector<uint32_t> indices_;

    Layout lay_out(size_t widest, uint64_t most_work);
    static void pack(std::vector<Port> &, size_t widest, Layout &);
    void spend(uint64_t effort);
    void index(const Scope &whole, const Scope &part);
    void multiply(Cluster &);
    void consult(Cluster &);
    void send_up(Cluster &, double odds, bool is_shown);
    void send_down(const Cluster &, double odds);
    Span<Cluster> clusters_of(uint32_t place);
    double belief(uint32_t place);
};

}  // namespace search
