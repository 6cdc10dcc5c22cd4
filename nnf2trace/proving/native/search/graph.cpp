#include "search/graph.hpp"

#include <cmath>
#include <queue>
#include <stdexcept>

namespace search {
namespace {

constexpr uint64_t work_per_tick = 1 << 21, work_per_neighbour = 20;

}  // namespace

Graph::Graph(Vertex size, const Edges &edges) : neighbours(size) {
    for (auto [a, b] : edges) {
        neighbours.at(a).push_back(b);
        neighbours.at(b).push_back(a);
    }
}

Edges Graph::edges() const {
    Edges all;
    for (Vertex a = 0; a < size(); a++)
        for (Vertex b : neighbours[a])
            if (a < b) all.emplace_back(a, b);
    return all;
}

// As in the quotient graphs of sparse Cholesky, fill is never written out: an eliminated vertex stands for its clique.
std::optional<std::pair<Vertices, uint64_t>> Graph::by_degree(uint64_t most_work,
                                                              const std::function<void()> &tick) const {
    std::vector<Vertices> members = neighbours, cliques(size());
    std::vector<uint8_t> is_gone(size());
    std::vector<uint64_t> stamps(size());
    uint64_t stamp = 0, work = 0, next_tick = 0;
    Vertices around, order;
    const auto gather = [&](Vertex v) {
        around.clear();
        stamps[v] = ++stamp;
        const auto add = [&](const Vertices &vertices) {
            work += 1 + vertices.size();
            for (Vertex u : vertices)
                if (!is_gone[u] && std::exchange(stamps[u], stamp) != stamp) around.push_back(u);
        };
        add(members[v]);
        for (Vertex clique : cliques[v]) add(members[clique]);
    };
    // Each vertex has a lower bound on its degree, which is made exact only when it is the least.
    using Entry = std::pair<size_t, Vertex>;
    std::vector<size_t> least(size());
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (Vertex v = 0; v < size(); v++) {
        queue.emplace(least[v] = members[v].size(), v);
        most_work += work_per_neighbour * least[v];
    }
    while (!queue.empty()) {
        const auto [bound, v] = queue.top();
        queue.pop();
        if (is_gone[v] || bound != least[v]) continue;
        if (work > most_work) return std::nullopt;
        if (work >= next_tick) {
            next_tick = work + work_per_tick;
            tick();
        }
        gather(v);
        if (around.size() > bound) {
            queue.emplace(least[v] = around.size(), v);
            continue;
        }
        order.push_back(v);
        is_gone[v] = true;
        members[v] = around;
        for (Vertex absorbed : cliques[v]) members[absorbed] = {};
        work += 8 * around.size();
        for (Vertex u : around) {
            cliques[u].push_back(v);
            queue.emplace(least[u] = std::max(least[u], around.size()) - 1, u);
        }
    }
    return std::pair{order, work};
}

EliminationTree::EliminationTree(const Graph &graph, Vertices given)
    : order(std::move(given)), parents(graph.size(), none), separators(graph.size()) {
    Vertices places(graph.size(), none), seen(graph.size(), none);
    for (Vertex place = 0; place < order.size(); place++) places.at(order[place]) = place;
    if (order.size() != graph.size() || std::count(places.begin(), places.end(), none))
        throw std::invalid_argument("an order has each vertex once");
    std::vector<Vertices> children(graph.size());
    for (Vertex v : order) {
        const auto add = [&](const Vertices &vertices) {
            for (Vertex u : vertices) {
                if (places[u] <= places[v] || std::exchange(seen[u], v) == v) continue;
                separators[v].push_back(u);
                if (parents[v] == none || places[u] < places[parents[v]]) parents[v] = u;
            }
        };
        add(graph.neighbours[v]);
        for (Vertex child : children[v]) add(separators[child]);
        if (parents[v] != none) children[parents[v]].push_back(v);
    }
}

size_t EliminationTree::width() const {
    size_t widest = 0;
    for (const Vertices &separator : separators) widest = std::max(widest, separator.size());
    return widest;
}

double EliminationTree::mass() const {
    const int widest = int(width());
    double sum = 0;
    for (const Vertices &separator : separators) sum += std::ldexp(1, int(separator.size()) - widest);
    return sum ? widest + std::log2(sum) : 0;
}

std::pair<std::vector<Vertices>, Edges> EliminationTree::decomposition() const {
    std::vector<Vertices> bags;
    Vertices bag_of(order.size(), none);
    for (Vertex v : order) {
        if (bag_of[v] == none) {
            bag_of[v] = Vertex(bags.size());
            bags.emplace_back(separators[v]).push_back(v);
        }
        if (parents[v] != none && separators[parents[v]].size() < separators[v].size()) bag_of[parents[v]] = bag_of[v];
    }
    Edges edges;
    for (Vertex v : order)
        if (parents[v] != none && bag_of[parents[v]] != bag_of[v]) edges.emplace_back(bag_of[v], bag_of[parents[v]]);
    return {bags, edges};
}

}  // namespace search
