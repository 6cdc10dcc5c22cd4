#include "search/beliefs.hpp"

#include <stdexcept>

namespace search {
namespace {

// It starts anew for each question. Carried on for longer, the messages of a puzzle drift towards one solution.
constexpr int sweeps = 5;
constexpr size_t most_edges = 20'000;  // what lies farther off is left out
constexpr double most_odds = 1e100, most_incoming = 1e8, most_message = 1e4;

double within(double x, double most) { return std::clamp(x, 1 / most, most); }

template <class Visit>
void each_bit(uint64_t mask, Visit visit) {
    for (; mask; mask &= mask - 1) visit(size_t(__builtin_ctzll(mask)));
}

}  // namespace

Beliefs::Beliefs(Brancher &brancher, const std::vector<double> &shares)
    : space_(brancher.space),
      solver_(brancher.solver),
      graph_(space_.variables, *space_.whole().table, solver_),
      odds_(space_.variables + 1),
      is_reached_(odds_.size()),
      is_seen_(graph_.factors.size()) {
    if (shares.size() != odds_.size()) throw std::invalid_argument("each variable needs a share");
    for (double share : shares) priors_.push_back(within(share / (1 - share), most_incoming));
}

double Beliefs::marginal(Variable x) {
    gather(x);
    double mean = 0;  // of the last two sweeps, in case they swing
    for (int left = sweeps; left; left--) {
        sweep();
        if (left <= 2) mean += odds_[x] / (1 + odds_[x]) / 2;
    }
    return mean;
}

// It follows the formula's own factors, so a kernel's core needs no graph of its own.
void Beliefs::gather(Variable x) {
    open_.clear();
    edges_.clear();
    cubes_.clear();
    reached_.clear();
    reach(x);
    for (size_t i = 0; i < reached_.size() && edges_.size() < most_edges; i++)
        for (uint32_t id : graph_.holding[reached_[i]]) {
            if (std::exchange(is_seen_[id], true)) continue;
            seen_.push_back(id);
            open(graph_.factors[id]);
        }
    for (Variable v : reached_) is_reached_[v] = false;
    for (uint32_t id : seen_) is_seen_[id] = false;
    space_.effort += 2 * seen_.size() + edges_.size();
    seen_.clear();
}

void Beliefs::open(const Constraint &factor) {
    const Literal *const literals = &graph_.literals[factor.first];
    const size_t first_edge = edges_.size();
    const size_t first_cube = cubes_.size();
    if (factor.cubes) {
        uint64_t set = 0, unset = 0, constrained = 0;
        for (size_t i = 0; i < factor.size; i++)
            if (const int8_t sign = solver_.value(literals[i])) (sign > 0 ? set : unset) |= uint64_t(1) << i;
        const uint64_t left = ~uint64_t(0) >> (64 - factor.size) & ~(set | unset);
        for (size_t i = 0; left && i < factor.cubes; i++) {
            const Cube cube = graph_.cubes[factor.first_cube + i];
            if ((cube.set & unset) || (set & ~(cube.set | cube.free))) continue;
            cubes_.push_back(cube);
            constrained |= left & ~cube.free;
        }
        if (!constrained || cubes_.size() == first_cube + 1) return cubes_.resize(first_cube);
        // The cubes' bits become places among the edges.
        size_t places[64];
        each_bit(constrained, [&](size_t i) {
            places[i] = edges_.size() - first_edge;
            edges_.push_back({literals[i], 1});
        });
        for (size_t i = first_cube; i < cubes_.size(); i++)
            for (uint64_t *mask : {&cubes_[i].set, &cubes_[i].free})
                each_bit(std::exchange(*mask, 0) & constrained, [&](size_t j) { *mask |= uint64_t(1) << places[j]; });
    } else {
        for (size_t i = 0; i < factor.size; i++) {
            const int8_t sign = solver_.value(literals[i]);
            if (sign > 0) return edges_.resize(first_edge);
            if (!sign) edges_.push_back({literals[i], 1});
        }
    }
    open_.push_back({uint32_t(edges_.size() - first_edge), uint32_t(cubes_.size() - first_cube)});
    if (incoming_.size() < open_.back().edges) sums_ = incoming_ = std::vector<double>(open_.back().edges);
    for (size_t i = first_edge; i < edges_.size(); i++) reach(variable(edges_[i].literal));
}

void Beliefs::reach(Variable v) {
    if (std::exchange(is_reached_[v], true)) return;
    reached_.push_back(v);
    odds_[v] = priors_[v];
}

// From the farthest factor to the nearest.
void Beliefs::sweep() {
    space_.effort += edges_.size() + cubes_.size();
    Edge *edges = edges_.data() + edges_.size();
    const Cube *cubes = cubes_.data() + cubes_.size();
    for (auto factor = open_.rbegin(); factor != open_.rend(); ++factor) {
        edges -= factor->edges;
        cubes -= factor->cubes;
        for (size_t i = 0; i < factor->edges; i++) {
            const auto [l, message] = edges[i];
            const double odds = odds_[variable(l)];
            incoming_[i] = within(l > 0 ? odds / message : 1 / (odds * message), most_incoming);
        }
        if (factor->cubes)
            weigh_cubes(factor->edges, {cubes, cubes + factor->cubes});
        else
            weigh_clause(factor->edges);
        for (size_t i = 0; i < factor->edges; i++) {
            auto &[l, message] = edges[i];
            const double old = std::exchange(message, within(sums_[i], most_message));
            double &odds = odds_[variable(l)];
            odds = within(odds * (l > 0 ? message / old : old / message), most_odds);
        }
    }
}

// These two turn the odds that come in into the messages that go out, in `sums_`.
void Beliefs::weigh_clause(size_t size) {
    double before = 1, after = 1;  // the chances that those literals are all false
    for (size_t i = 0; i < size; i++) {
        sums_[i] = before;
        before *= incoming_[i] = 1 / (1 + incoming_[i]);
    }
    for (size_t i = size; i--; after *= incoming_[i]) sums_[i] = 1 / std::max(1 - sums_[i] * after, 1 / most_message);
}

void Beliefs::weigh_cubes(size_t size, Span<const Cube> cubes) {
    std::fill_n(sums_.begin(), size, 0);
    double total = 0;
    for (auto [set, free] : cubes) {
        double weight = 1;
        each_bit(set, [&](size_t i) { weight = std::min(weight * incoming_[i], most_odds); });
        each_bit(free, [&](size_t i) { weight = std::min(weight * (1 + incoming_[i]), most_odds); });
        each_bit(set, [&](size_t i) { sums_[i] += weight; });
        each_bit(free, [&](size_t i) { sums_[i] += weight * incoming_[i] / (1 + incoming_[i]); });
        total += weight;
    }
    for (size_t i = 0; i < size; i++) {
        const double unset = std::max(total - sums_[i], total * 1e-15);
        sums_[i] = unset > 0 ? sums_[i] / (incoming_[i] * unset) : 1;
    }
}

}  // namespace search
