#include "search/join_graph.hpp"

#include <cmath>
#include <stdexcept>

namespace search {
namespace {

constexpr size_t narrowest = 4, widest_of_all = 22, widening = 2;  // variables of a cluster
constexpr size_t most_tried = 48;                                  // clusters, for one that a port fits into
constexpr double surest = 5'000;                                   // finite, so that it can be taken off again
constexpr double step = 0.3, settled = 0.05;
constexpr uint64_t effort_per_tick = 20'000;
constexpr float never = -INFINITY;
constexpr uint32_t nowhere = UINT32_MAX;

// log(1 + exp(-d)) in steps, which is several times as quick, and close enough for a guess.
constexpr int steps_per_nat = 128, most_nats = 12;
const std::vector<float> corrections = [] {
    std::vector<float> table(steps_per_nat * most_nats + 1);
    for (size_t i = 0; i + 1 < table.size(); i++) table[i] = float(std::log1p(std::exp(-(i + 0.5) / steps_per_nat)));
    return table;
}();

float sum(float a, float b) {
    const float distance = std::fabs(a - b);  // no number if both are `never`
    return std::max(a, b) + corrections[size_t((distance < most_nats ? distance : most_nats) * steps_per_nat)];
}

double odds_of(float low, float high) { return low == high ? 0 : std::clamp<double>(high - low, -surest, surest); }

void scale_down(std::vector<float> &table) {
    const float most = *std::max_element(table.begin(), table.end());
    for (float &entry : table) entry = most == never ? 0 : entry - most;
}

size_t united_size(const std::vector<uint32_t> &a, const std::vector<uint32_t> &b) {
    size_t size = a.size() + b.size();
    for (size_t i = 0, j = 0; i < a.size() && j < b.size();) {
        const uint32_t x = a[i], y = b[j];
        size -= x == y;
        i += x <= y;
        j += y <= x;
    }
    return size;
}

}  // namespace

JoinGraph::JoinGraph(Brancher &brancher, const std::vector<Variable> &order, std::vector<double> odds, uint64_t work,
                     std::function<void()> tick)
    : space_(brancher.space),
      solver_(brancher.solver),
      tick_(std::move(tick)),
      order_(order),
      odds_(std::move(odds)),
      place_(space_.variables + 1, nowhere) {
    if (odds_.size() != place_.size()) throw std::invalid_argument("each variable needs odds");
    for (uint32_t place = 0; place < order.size(); place++) place_.at(order[place]) = place;
    if (std::count(place_.begin(), place_.end(), nowhere) != 1 || place_[0] != nowhere)
        throw std::invalid_argument("the order needs each variable");
    space_.each_clause(space_.whole(), [&](Span<const Literal> clause) {
        Literals left;
        for (Literal l : clause) {
            if (solver_.value(l) > 0) return;
            if (!solver_.value(l)) left.push_back(l);
        }
        std::sort(left.begin(), left.end(),
                  [&](Literal a, Literal b) { return place_[variable(a)] < place_[variable(b)]; });
        if (!left.empty()) clauses_.push_back(std::move(left));
    });
    layout_ = lay_out(narrowest, UINT64_MAX);
    for (size_t widest = narrowest + widening; widest <= widest_of_all && !layout_.is_exact; widest += widening) {
        if (2 * layout_.work > work) break;
        Layout wider = lay_out(widest, work);
        if (wider.work > work) break;
        layout_ = std::move(wider);
    }
}

// Gives up once it is past `most_work`. A clause that fits into no cluster is left out.
JoinGraph::Layout JoinGraph::lay_out(size_t widest, uint64_t most_work) {
    Layout layout;
    std::vector<std::vector<Port>> buckets(order_.size());
    for (uint32_t id = 0; id < clauses_.size(); id++) {
        Scope scope;
        for (Literal l : clauses_[id]) scope.push_back(place_[variable(l)]);
        layout.is_exact &= scope.size() <= widest;
        if (scope.size() <= widest) buckets[scope[0]].push_back({scope, {id}, {}});
    }
    space_.effort += 20 * clauses_.size();
    for (std::vector<Port> &bucket : buckets) {
        const uint32_t first = uint32_t(layout.clusters.size());
        layout.starts.push_back(first);
        if (layout.work > most_work || bucket.empty()) continue;
        spend(50 * bucket.size());
        pack(bucket, widest, layout);
        layout.is_exact &= layout.clusters.size() == first + 1;
        for (uint32_t id = first; id < layout.clusters.size(); id++) {
            const Cluster &cluster = layout.clusters[id];
            layout.work += cluster.work();
            if (cluster.scope.size() > 1)
                buckets[cluster.scope[1]].push_back({{cluster.scope.begin() + 1, cluster.scope.end()}, {}, {id}});
        }
    }
    layout.starts.push_back(uint32_t(layout.clusters.size()));
    return layout;
}

// Puts the ports of one variable into few clusters: the widest first, each where it adds the fewest variables.
void JoinGraph::pack(std::vector<Port> &ports, size_t widest, Layout &layout) {
    std::stable_sort(ports.begin(), ports.end(), [](const Port &a, const Port &b) {
        return a.scope.size() != b.scope.size() ? a.scope.size() > b.scope.size() : a.scope < b.scope;
    });
    std::vector<Cluster> &clusters = layout.clusters;
    const size_t first = clusters.size();
    Port *before = nullptr;
    for (Port &port : ports) {
        if (before && before->scope == port.scope) {
            before->clauses.insert(before->clauses.end(), port.clauses.begin(), port.clauses.end());
            before->children.insert(before->children.end(), port.children.begin(), port.children.end());
            continue;
        }
        size_t best = clusters.size(), fewest = SIZE_MAX;
        for (size_t id = clusters.size(); id-- > first && clusters.size() - id <= most_tried && fewest;) {
            const size_t size = united_size(clusters[id].scope, port.scope);
            if (size > widest || size - clusters[id].scope.size() >= fewest) continue;
            best = id;
            fewest = size - clusters[id].scope.size();
        }
        Cluster &cluster = best == clusters.size() ? clusters.emplace_back() : clusters[best];
        Scope united;
        std::set_union(cluster.scope.begin(), cluster.scope.end(), port.scope.begin(), port.scope.end(),
                       std::back_inserter(united));
        cluster.scope = std::move(united);
        before = &cluster.ports.emplace_back(std::move(port));
    }
    ports = {};
}

void JoinGraph::spend(uint64_t effort) {
    if ((space_.effort += effort) < next_tick_) return;
    next_tick_ = space_.effort + effort_per_tick;
    tick_();
}

Span<JoinGraph::Cluster> JoinGraph::clusters_of(uint32_t place) {
    return {layout_.clusters.data() + layout_.starts[place], layout_.clusters.data() + layout_.starts[place + 1]};
}

// Into `indices_`: for each entry of a table over `whole`, the entry of one over `part`.
void JoinGraph::index(const Scope &whole, const Scope &part) {
    indices_.resize(size_t(1) << whole.size());
    indices_[0] = 0;
    for (size_t bit = 0, next = 0; bit < whole.size(); bit++) {
        const uint32_t stride = next < part.size() && part[next] == whole[bit] ? 1u << next++ : 0;
        for (size_t i = 0, half = size_t(1) << bit; i < half; i++) indices_[half + i] = indices_[i] + stride;
    }
}

void JoinGraph::multiply(Cluster &cluster) {
    spend(20 + cluster.work() / 3);
    cluster.own.assign(size_t(1) << cluster.scope.size(), 0);
    Table incoming;
    for (const Port &port : cluster.ports) {
        incoming.assign(size_t(1) << port.scope.size(), 0);
        for (uint32_t child : port.children)
            for (size_t i = 0; i < incoming.size(); i++) incoming[i] += layout_.clusters[child].up[i];
        for (uint32_t id : port.clauses) {
            size_t falsifying = 0;
            for (size_t bit = 0; bit < port.scope.size(); bit++) falsifying |= size_t(clauses_[id][bit] < 0) << bit;
            incoming[falsifying] = never;
        }
        index(cluster.scope, port.scope);
        for (size_t i = 0; i < cluster.own.size(); i++) cluster.own[i] += incoming[indices_[i]];
    }
}

// An opinion moves only a step, or those around a loop would swing.
void JoinGraph::consult(Cluster &cluster) {
    float sides[2] = {never, never};
    for (size_t i = 0; i < cluster.own.size(); i++)
        sides[i & 1] = sum(sides[i & 1], cluster.own[i] + (cluster.down.empty() ? 0 : cluster.down[i / 2]));
    const double opinion = odds_of(sides[0], sides[1]);
    moved_ = std::max(moved_, has_swept_ ? std::fabs(opinion - cluster.opinion) / (1 + std::fabs(opinion)) : 1);
    cluster.opinion = has_swept_ ? cluster.opinion + step * (opinion - cluster.opinion) : opinion;
}

// A hidden variable needs only one value that will do.
void JoinGraph::send_up(Cluster &cluster, double odds, bool is_shown) {
    const float low = float(std::min(0.0, -odds)), high = float(std::min(0.0, odds));
    cluster.up.resize(cluster.own.size() / 2);
    for (size_t i = 0; i < cluster.up.size(); i++) {
        const float without = cluster.own[2 * i] + low, with = cluster.own[2 * i + 1] + high;
        cluster.up[i] = is_shown ? sum(without, with) : std::max(without, with);
    }
    scale_down(cluster.up);
}

void JoinGraph::send_down(const Cluster &cluster, double odds) {
    const float sides[2] = {float(std::min(0.0, -odds)), float(std::min(0.0, odds))};
    spend(20 + cluster.work() / 3);
    Table belief = cluster.own, marginal;
    for (size_t i = 0; i < belief.size(); i++)
        belief[i] += sides[i & 1] + (cluster.down.empty() ? 0 : cluster.down[i / 2]);
    for (const Port &port : cluster.ports) {
        if (port.children.empty()) continue;
        index(cluster.scope, port.scope);
        marginal.assign(size_t(1) << port.scope.size(), never);
        for (size_t i = 0; i < belief.size(); i++) marginal[indices_[i]] = sum(marginal[indices_[i]], belief[i]);
        for (uint32_t id : port.children) {
            Cluster &child = layout_.clusters[id];
            child.down = marginal;
            for (size_t i = 0; i < marginal.size(); i++)
                if (marginal[i] != never) child.down[i] -= child.up[i];
            scale_down(child.down);
        }
    }
}

// The odds of a variable, by its weights and all opinions.
double JoinGraph::belief(uint32_t place) {
    double odds = odds_[order_[place]];
    for (const Cluster &cluster : clusters_of(place)) odds += cluster.opinion;
    return odds;
}

bool JoinGraph::sweep() {
    moved_ = 0;
    for (uint32_t place = uint32_t(order_.size()); has_swept_ && place--;) {
        const double odds = belief(place);
        for (const Cluster &cluster : clusters_of(place)) send_down(cluster, odds - cluster.opinion);
    }
    for (uint32_t place = 0; place < order_.size(); place++) {
        const Span<Cluster> clusters = clusters_of(place);
        for (Cluster &cluster : clusters) {
            multiply(cluster);
            if (clusters.size() > 1) consult(cluster);
        }
        const double odds = belief(place);
        for (Cluster &cluster : clusters) send_up(cluster, odds - cluster.opinion, space_.is_shown(order_[place]));
    }
    has_swept_ = true;
    return moved_ > settled;
}

Variable JoinGraph::last(const Component &component) const {
    uint32_t latest = 0;
    component.variables.each([&](Variable v) { latest = std::max(latest, place_[v]); });
    return order_[latest];
}

// A later variable that is open lies in another part by now, so any value that has a model will do for it.
double JoinGraph::marginal(Variable x) const {
    if (!has_swept_) throw std::logic_error("the join graph has had no sweep");
    const uint32_t place = place_.at(x);
    double odds = odds_[x];
    for (uint32_t id = layout_.starts[place]; id < layout_.starts[place + 1]; id++) {
        const Cluster &cluster = layout_.clusters[id];
        size_t entry = 0;
        for (size_t bit = 1; bit < cluster.scope.size(); bit++) {
            const Variable v = order_[cluster.scope[bit]];
            const int8_t sign = solver_.value(Literal(v));
            entry |= size_t(sign ? sign > 0 : solver_.in_model(v) > 0) << bit;
        }
        odds += odds_of(cluster.own[entry], cluster.own[entry + 1]);
    }
    return 1 / (1 + std::exp(-odds));
}

}  // namespace search
