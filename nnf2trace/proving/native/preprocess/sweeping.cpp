#include <random>

#include "preprocess/techniques.hpp"

namespace preprocess {
namespace {

// Classes of literals that were equal in all models so far. The first of each leads it, and 0 those that were true.
class Classes {
public:
    Classes(const Literals &model, Oracle &oracle) : literals(model), leaders(model.size() + 1), oracle_(oracle) {
        literals.insert(literals.begin(), 0);
    }

    Literals literals;
    std::vector<size_t> leaders;

    // Splits them by the oracle's model, and steers its next one to split many more.
    void refine() {
        std::vector<size_t> successors(literals.size());
        for (size_t i = 1; i < literals.size(); i++) {
            size_t &leader = leaders[i];
            if (leader != i && oracle_.holds(literals[i]) != (!leader || oracle_.holds(literals[leader]))) {
                if (!successors[leader]) successors[leader] = i;
                leader = successors[leader];
            }
            oracle_.prefer(leader && random_() % 2 ? literals[i] : -literals[i]);
        }
    }

private:
    Oracle &oracle_;
    std::minstd_rand random_;
};

}  // namespace

void sweep(Clauses &clauses, Oracle &oracle, bool pairs, int64_t conflicts, uint64_t reward, uint64_t patience) {
    Classes classes(clauses.model, oracle);
    const Literals &literals = classes.literals;
    std::vector<std::pair<Literals, Number>> found;
    const auto follows = [&](const Literals &clause) {
        const uint64_t before = clauses.work;
        const search::Outcome outcome = oracle.derive(clause, conflicts);
        if (outcome == search::Outcome::undecided && clause.size() == 1) {
            const uint64_t excused = std::min(patience, clauses.work - before);
            patience -= excused;
            clauses.work_limit += excused;
        }
        if (outcome == search::Outcome::satisfiable) classes.refine();
        if (outcome == search::Outcome::proved) found.emplace_back(clause, oracle.lemma());
        return outcome == search::Outcome::proved;
    };
    for (size_t i = 1; i < literals.size() && clauses.working(); i++)
        if (!classes.leaders[i] && follows({literals[i]})) clauses.work_limit += reward;
    for (size_t i = 1; pairs && i < literals.size() && clauses.working(); i++)
        for (size_t tried = 0; classes.leaders[i] != tried && classes.leaders[i] != i;) {
            tried = classes.leaders[i];
            if (!follows({-literals[tried], literals[i]})) continue;
            if (follows({literals[tried], -literals[i]}))
                clauses.work_limit += reward;
            else
                found.pop_back();
        }
    for (const auto &[clause, lemma] : found) clauses.add(clause, {lemma});
    clauses.settle();
}

}  // namespace preprocess
