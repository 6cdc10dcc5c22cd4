// Simulated annealing on elimination trees. A move swaps a vertex with its parent, which changes one separator.
#include <cmath>

#include "search/component.hpp"
#include "search/graph.hpp"

namespace search {
namespace {

constexpr size_t most_vertices = 2048;
constexpr uint64_t work_per_tick = 1 << 20;
constexpr Vertex none = EliminationTree::none;
// A separator's energy grows by this factor with its size. The mass's own factor of 2 would see only the widest.
constexpr double steepness = 1.2, least_step = 0.05;

// A set of vertices for each vertex, as bits.
class Matrix {
public:
    explicit Matrix(size_t size) : words(size / 64 + 1), bits_(size * words) {}

    const size_t words;

    uint64_t *operator[](Vertex row) { return &bits_[row * words]; }
    bool has(Vertex row, Vertex v) const { return bits_[row * words + v / 64] >> v % 64 & 1; }
    void add(Vertex row, Vertex v) { bits_[row * words + v / 64] |= uint64_t(1) << v % 64; }

private:
    std::vector<uint64_t> bits_;
};

// The heaviest subtrees' roots and all above them, from the top down. The others stay as they are.
Vertices core_of(const EliminationTree &tree, size_t light) {
    std::vector<size_t> heaviest(tree.order.size());
    for (Vertex v : tree.order) {
        heaviest[v] = std::max(heaviest[v], tree.separators[v].size());
        if (const Vertex parent = tree.parents[v]; parent != none)
            heaviest[parent] = std::max(heaviest[parent], heaviest[v]);
    }
    Vertices core(tree.order.rbegin(), tree.order.rend());
    std::stable_sort(core.begin(), core.end(), [&](Vertex a, Vertex b) { return heaviest[a] > heaviest[b]; });
    while (!core.empty() && (core.size() > most_vertices || heaviest[core.back()] <= light)) core.pop_back();
    return core;
}

// The tree of the core, whose vertices are numbered by `places`.
class Rotations {
public:
    Rotations(const Graph &graph, const EliminationTree &tree, const Vertices &places, Vertex size)
        : parents(size, none),
          sizes(size),
          adjacent_(size),
          separators_(size),
          children_(size),
          next_(adjacent_.words) {
        for (Vertex v : tree.order) {
            const Vertex own = places[v], parent = tree.parents[v] == none ? none : places[tree.parents[v]];
            if (own == none) {
                if (parent == none) continue;
                for (Vertex a : tree.separators[v])
                    for (Vertex b : tree.separators[v]) adjacent_.add(places[a], places[b]);
                continue;
            }
            for (Vertex u : graph.neighbours[v])
                if (places[u] != none) adjacent_.add(own, places[u]);
            for (Vertex u : tree.separators[v]) separators_.add(own, places[u]);
            sizes[own] = uint32_t(tree.separators[v].size());
            if (parent != none) adopt(parent, own);
        }
    }

    Vertices parents;
    std::vector<uint32_t> sizes;  // of the separators
    uint64_t work = 0;

    // The size that the parent's separator would have below `child`. The child would get the parent's present one.
    uint32_t consider(Vertex child) {
        const Vertex parent = parents[child];
        const size_t words = next_.size();
        uint64_t *const next = next_.data();
        const auto add = [&](const uint64_t *bits) {
            for (size_t i = 0; i < words; i++) next[i] |= bits[i];
        };
        for (size_t i = 0; i < words; i++) next[i] = adjacent_[parent][i] & separators_[parent][i];
        for (Vertex v : children_[parent])
            if (v != child) add(separators_[v]);
        for (Vertex v : children_[child])
            if (separators_.has(v, parent)) add(separators_[v]);
        next[parent / 64] &= ~(uint64_t(1) << parent % 64);
        next[child / 64] |= uint64_t(1) << child % 64;
        work += 4 + (2 + children_[parent].size() + children_[child].size()) * (words + 4) / 16;
        uint32_t size = 0;
        for (size_t i = 0; i < words; i++) size += ones(next[i]);
        return size;
    }

    // Makes the move that was considered last.
    void rotate(Vertex child, uint32_t size) {
        const Vertex parent = parents[child], above = parents[parent];
        disown(parent, child);
        if (above != none) disown(above, parent);
        for (size_t i = children_[child].size(); i--;) {
            const Vertex v = children_[child][i];
            if (!separators_.has(v, parent)) continue;
            disown(child, v);
            adopt(parent, v);
        }
        adopt(child, parent);
        if (above != none) adopt(above, child);
        std::copy_n(separators_[parent], next_.size(), separators_[child]);
        std::copy(next_.begin(), next_.end(), separators_[parent]);
        sizes[child] = std::exchange(sizes[parent], size);
    }

private:
    Matrix adjacent_, separators_;
    std::vector<Vertices> children_;
    std::vector<uint64_t> next_;

    void adopt(Vertex parent, Vertex child) {
        parents[child] = parent;
        children_[parent].push_back(child);
    }
    void disown(Vertex parent, Vertex child) {
        Vertices &children = children_[parent];
        *std::find(children.begin(), children.end(), child) = children.back();
        children.pop_back();
        parents[child] = none;
    }
};

// log2 of the sum of 2^size.
double mass(const std::vector<uint32_t> &sizes) {
    const uint32_t widest = *std::max_element(sizes.begin(), sizes.end());
    uint64_t sum = 0;
    for (uint32_t size : sizes) sum += widest - size < 40 ? uint64_t(1) << (40 + size - widest) : 0;
    return widest + std::log2(double(sum)) - 40;
}

Vertices children_first(const Vertices &parents) {
    Vertices waiting(parents.size()), order;
    for (Vertex parent : parents)
        if (parent != none) waiting[parent]++;
    for (Vertex v = 0; v < parents.size(); v++)
        if (!waiting[v]) order.push_back(v);
    for (size_t i = 0; i < order.size(); i++)
        if (const Vertex parent = parents[order[i]]; parent != none && !--waiting[parent]) order.push_back(parent);
    return order;
}

}  // namespace

Vertices annealed(const Graph &graph, const EliminationTree &tree, const Cooling &cooling,
                  const std::function<bool()> &must_stop) {
    const Vertices core = core_of(tree, cooling.light);
    if (core.empty()) return tree.order;
    const Vertex size = Vertex(core.size());
    Vertices places(graph.size(), none);
    for (Vertex place = 0; place < size; place++) places[core[place]] = place;
    Rotations state(graph, tree, places, size);
    Vertices best = state.parents;
    double least = mass(state.sizes), present = least;
    uint64_t draws = spread(cooling.work).low;
    std::vector<double> chances(size + 1);  // to accept that a separator of this size grows by one
    for (uint64_t next_tick = 0; state.work < cooling.work; state.work += size) {
        if (state.work >= next_tick) {
            if (must_stop()) break;
            next_tick = state.work + work_per_tick;
        }
        const double done = double(state.work) / double(cooling.work);
        const double temperature = cooling.first * std::pow(cooling.last / cooling.first, done);
        const size_t widest = std::min<size_t>(size, size_t(present) + 8);
        for (size_t s = 0; s <= widest; s++)
            chances[s] = std::exp(-(least_step + std::pow(steepness, double(s) - present)) / temperature);
        for (Vertex i = 0; i < 8 * size; i++) {
            const uint64_t bits = spread(draws++).low;
            const Vertex v = Vertex((bits >> 32) * size >> 32);
            if (state.parents[v] == none) continue;
            const uint32_t after = state.consider(v);
            const double luck = uint32_t(bits) * 0x1p-32;
            double chance = after <= widest;
            for (uint32_t s = state.sizes[v]; s < after && chance > luck; s++) chance *= chances[s];
            if (chance > luck) state.rotate(v, after);
        }
        if ((present = mass(state.sizes)) < least) {
            least = present;
            best = state.parents;
        }
    }
    Vertices order;
    for (Vertex v : tree.order)
        if (places[v] == none) order.push_back(v);
    for (Vertex place : children_first(best)) order.push_back(core[place]);
    return order;
}

}  // namespace search
