// A formula's primal graph, and the tree decompositions that eliminating its vertices in some order gives.
#pragma once

#include <functional>
#include <optional>

#include "search/basics.hpp"

namespace search {

using Vertex = uint32_t;
using Vertices = std::vector<Vertex>;
using Edges = std::vector<std::pair<Vertex, Vertex>>;

struct Graph {
    // No edge may be a loop, or come twice.
    Graph(Vertex size, const Edges &);

    std::vector<Vertices> neighbours;

    Vertex size() const { return Vertex(neighbours.size()); }
    Edges edges() const;
    // Each time a vertex of least degree, and the work that this took. None if it takes more than `most_work`, and
    // some for each edge.
    std::optional<std::pair<Vertices, uint64_t>> by_degree(uint64_t most_work, const std::function<void()> &tick) const;
};

// A vertex's separator is its neighbours when it is eliminated, and its parent is the first of those to go next.
struct EliminationTree {
    static constexpr Vertex none = UINT32_MAX;

    EliminationTree(const Graph &, Vertices order);

    Vertices order, parents;
    std::vector<Vertices> separators;

    size_t width() const;
    // log2 of the sum of 2^|separator|. A search that follows the tree makes no more decisions than that sum.
    double mass() const;
    // The bags that lie in no other, and the edges between them.
    std::pair<std::vector<Vertices>, Edges> decomposition() const;
};

struct Cooling {
    uint64_t work;       // a unit takes about 10 ns
    size_t light;        // subtrees that are no wider stay as they are
    double first, last;  // temperatures
};

// An order of no more mass, by simulated annealing.
Vertices annealed(const Graph &, const EliminationTree &, const Cooling &, const std::function<bool()> &must_stop);

}  // namespace search
