#include "search/marginals.hpp"

#include <cmath>
#include <stdexcept>

namespace search {
namespace {

constexpr size_t most_projected = 4;
constexpr double least_share = 1e-6;

}  // namespace

Marginals::Marginals(Brancher &brancher, std::vector<double> shares)
    : space_(brancher.space), solver_(brancher.solver), shares_(std::move(shares)), nearness_(space_.variables + 1) {
    if (shares_.size() != nearness_.size()) throw std::invalid_argument("each variable needs a share");
    for (double &share : shares_) share = std::clamp(share, least_share, 1 - least_share);
}

template <class LogWeight>
double Marginals::compare_sides(Variable x, LogWeight log_weight) {
    double sides[2];
    for (int side : {0, 1}) {
        const Literal l = side ? Literal(x) : -Literal(x);
        solver_.push(l);
        sides[side] = solver_.inconsistent() ? -INFINITY : log_weight(l);
        solver_.pop();
    }
    return sides[0] == sides[1] ? 0.5 : 1 / (1 + std::exp(sides[0] - sides[1]));
}

double Marginals::projected_models(size_t next) {
    if (solver_.inconsistent()) return 0;
    if (next == projection_.size()) return 1;
    double total = 0;
    for (Literal l : {-Literal(projection_[next]), Literal(projection_[next])}) {
        solver_.push(l);
        total += share(l) * projected_models(next + 1);
        solver_.pop();
    }
    return total;
}

double Marginals::projected(const Component &component, Variable x) {
    projection_.clear();
    space_.each_clause(component, [&](Span<const Literal> clause) {
        if (std::none_of(clause.begin(), clause.end(), [&](Literal l) { return variable(l) == x; })) return;
        for (Literal l : clause) {
            if (variable(l) == x) continue;
            if (nearness_[variable(l)] == 0) projection_.push_back(variable(l));
            nearness_[variable(l)] += 1 / double(clause.size());
        }
    });
    std::stable_sort(projection_.begin(), projection_.end(),
                     [&](Variable a, Variable b) { return nearness_[a] > nearness_[b]; });
    for (Variable v : projection_) nearness_[v] = 0;
    projection_.resize(std::min(projection_.size(), most_projected));
    return compare_sides(x, [&](Literal l) { return std::log(share(l) * projected_models(0)); });
}

double Marginals::annealed(const Component &component, Variable x) {
    return compare_sides(x, [&](Literal) {
        double logarithm = 0, product = 1;
        const auto times = [&](double factor) {
            if ((product *= factor) < 1e-200) logarithm += std::log(std::exchange(product, 1));
        };
        component.variables.each([&](Variable v) {
            if (const int8_t sign = solver_.value(Literal(v))) times(share(sign * Literal(v)));
        });
        component.clauses.each([&](uint32_t id) {
            double falsified = 1;
            space_.effort++;
            for (Literal l : (*component.table)[id]) {
                if (solver_.value(l) > 0) return;
                if (!solver_.value(l)) falsified *= share(-l);
            }
            times(std::max(1 - falsified, least_share));
        });
        return logarithm + std::log(product);
    });
}

}  // namespace search
