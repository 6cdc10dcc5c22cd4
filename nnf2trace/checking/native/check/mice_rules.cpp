#include "check/mice_rules.hpp"

#include <optional>

#include "check/rup.hpp"

namespace check {
namespace {

// The first variable of `set` that is not one of `other`'s, or 0.
int32_t first_outside(Numbers set, Numbers other) {
    const int32_t *at = other.begin();
    for (int32_t n : set) {
        while (at != other.end() && std::abs(*at) < std::abs(n)) at++;
        if (at == other.end() || std::abs(*at) != std::abs(n)) return n;
    }
    return 0;
}

// The literals of `set` whose variables are among `variables`' own.
void restrict(Numbers set, Numbers variables, List &out) {
    out.clear();
    const int32_t *at = variables.begin();
    for (int32_t l : set) {
        while (at != variables.end() && std::abs(*at) < std::abs(l)) at++;
        if (at != variables.end() && std::abs(*at) == std::abs(l)) out.push_back(l);
    }
}

size_t slot(int32_t literal) { return 2 * size_t(std::abs(literal)) + (literal < 0); }

// A count that is sure to fit in 64 bits.
std::optional<uint64_t> small(std::string_view digits) {
    uint64_t value = 0;
    for (char digit : digits.substr(0, 19)) value = 10 * value + uint64_t(digit - '0');
    return digits.size() <= 19 ? std::optional(value) : std::nullopt;
}

bool contains(Numbers set, Numbers subset) {
    return std::includes(set.begin(), set.end(), subset.begin(), subset.end(), by_variable);
}

// Puts set - subset in `out`. Returns a member of `subset` that `set` lacks, or 0.
int32_t subtract(Numbers set, Numbers subset, List &out) {
    out.resize(set.size());
    int32_t *to = out.data();
    int32_t stray = 0;
    const int32_t *a = set.begin();
    const int32_t *b = subset.begin();
    while (a != set.end() && b != subset.end()) {
        const int32_t x = *a;
        const int32_t y = *b;
        if (y < x && !stray) stray = y;
        *to = x;
        to += x < y;
        a += x <= y;
        b += y <= x;
    }
    out.resize(size_t(std::copy(a, set.end(), to) - out.data()));
    return stray || b == subset.end() ? stray : *b;
}

}  // namespace

class MiceChecker::Examiner {
public:
    explicit Examiner(MiceChecker &checker)
        : trace_(checker.trace),
          clauses_(trace_.formula.clauses),
          occurrences_(checker.occurrences_),
          premises_(checker.premises),
          own_(trace_.largest_variable),
          marks_(trace_.largest_variable),
          covered_(trace_.formula.size()),
          rup_(trace_.largest_variable) {}

    Findings findings() { return {faults_.all(), std::move(unconfirmed_)}; }

    void focus(int32_t component) {
        c_ = size_t(component);
        variables_ = trace_.components[c_]->first();
        ids_ = trace_.components[c_]->second();
        own_.assign(variables_);
    }

    void examine(int32_t component) {
        focus(component);
        join_.reset();
        extension_.sub = -1;
        indexes_.clear();
        const size_t first = trace_.statements.starts[c_];
        const size_t statements = trace_.statements.starts[c_ + 1] - first;
        statement_faults_.assign(statements, {});
        used_.assign(statements, false);
        for (size_t s = 0; s < statements; s++) absence(*trace_.statements.lines[first + s], statement_faults_[s]);
        for (id_ = int32_t(trace_.claims.starts[c_]); size_t(id_) < trace_.claims.starts[c_ + 1]; id_++) {
            trace_.poll();
            claim_ = &claim(id_);
            assumption_ = claim_->first();
            int32_t wrong = contradiction(assumption_);
            for (int32_t l : assumption_)
                if (!wrong && !own_.has(std::abs(l))) wrong = l;
            if (wrong) faults_.add(claim_->fault("assumption", std::to_string(wrong)));
            if (claim_->rule == Rule::model) model();
            if (claim_->rule == Rule::extension) extension();
            if (claim_->rule == Rule::join) join();
            if (claim_->rule == Rule::composition) composition();
        }
        for (size_t s = 0; s < statements; s++)
            if (!used_[s])
                for (const Fault &fault : statement_faults_[s]) faults_.add(fault);
    }

    // The first step that fails to refute the component under the assumption and outside the cases.
    std::optional<Numbers> failing_step(Numbers assumption, const List &cases, const std::vector<Numbers> &steps) {
        rup_.clear();
        for (const int32_t &l : assumption) rup_.add({&l, &l + 1});
        for (int32_t one : cases) {
            scratch_.clear();
            for (int32_t l : claim(one).first()) scratch_.push_back(-l);
            rup_.add(view(scratch_));
        }
        const auto add = [&](int32_t id) {
            rup_.add(clauses_[size_t(id)], [&](int32_t l) { return own_.has(std::abs(l)); });
        };
        // Most refutations have no steps, and need only the clauses that propagation runs into.
        if (steps.empty() && !rup_.refuted()) covered_.assign(ids_);
        for (size_t next = 0, looks = 0; steps.empty() && !rup_.refuted() && next < rup_.fixed(); next++) {
            const size_t lost = slot(-rup_.fixed(next));
            if (lost >= occurrences_.size()) continue;
            if ((looks += occurrences_[lost].size()) > 8 * ids_.size()) break;
            for (int32_t id : occurrences_[lost])
                if (covered_.has(id)) {
                    covered_.remove(id);
                    add(id);
                }
        }
        for (const int32_t *id = ids_.begin(); id != ids_.end() && !rup_.refuted(); id++) add(*id);
        for (Numbers step : steps) {
            trace_.poll();
            if (!rup_.implies(step)) return step;
            rup_.add(step);
        }
        return rup_.refuted() ? std::nullopt : std::optional<Numbers>({nullptr, nullptr});
    }

private:
    // What all joins of a component, or all its extensions of one sub-component, have in common.
    struct Join {
        int32_t stray_variable = 0, stray_clause = 0, crossing = 0;
        List shared;
    };
    struct Extension {
        int32_t sub = -1, stray_variable = 0, stray_clause = 0;
        List added_variables, added_clauses;
        std::vector<std::pair<int32_t, int32_t>> forbidden;  // an added variable's literal, and its old clause
    };

    const MiceTrace &trace_;
    const Lists &clauses_;
    const std::vector<List> &occurrences_;
    std::vector<List> &premises_;
    Marks own_, marks_, covered_;
    Rup rup_;
    Faults faults_;
    List unconfirmed_;

    size_t c_ = 0;
    Numbers variables_{}, ids_{}, assumption_{};
    int32_t id_ = 0;
    const Line *claim_ = nullptr;
    std::optional<Join> join_;
    Extension extension_;
    std::vector<std::vector<Fault>> statement_faults_;
    std::vector<bool> used_;
    std::map<std::pair<size_t, List>, std::map<List, List>> indexes_;
    List scratch_, cases_;
    std::vector<std::string_view> operands_;

    const Line &claim(int32_t id) const { return *trace_.claims.lines[size_t(id)]; }
    int32_t mendable() const { return claim_->count() == "0" ? id_ : no_claim; }
    void fail(const char *condition, std::string witness) {
        faults_.add(claim_->fault(condition, std::move(witness), mendable()));
    }
    void forbid(int32_t offender, const char *condition) {
        if (offender) fail(condition, std::to_string(offender));
    }

    int32_t first_unsatisfied(Numbers ids) {
        marks_.assign(assumption_);
        for (int32_t id : ids)
            if (!marks_.meets(clauses_[size_t(id)])) return id;
        return 0;
    }

    int32_t premise(int32_t component) {
        const Numbers variables = trace_.components[size_t(component)]->first();
        scratch_.clear();
        if (16 * assumption_.size() > variables.size())
            restrict(assumption_, variables, scratch_);
        else
            for (int32_t l : assumption_)
                if (std::binary_search(variables.begin(), variables.end(), std::abs(l))) scratch_.push_back(l);
        return trace_.claim(component, view(scratch_));
    }

    // Counts are written without leading zeros, so equal numbers are equal texts.
    void count(bool is_product, const List &premises) {
        premises_[size_t(id_)] = premises;
        const std::string_view neutral = is_product ? "1" : "0";
        operands_.clear();
        for (int32_t one : premises)
            if (claim(one).count() != neutral) operands_.push_back(claim(one).count());
        const bool agrees = operands_.size() > 1 ? agrees_in_a_word(is_product)
                                                 : (operands_.empty() ? neutral : operands_[0]) == claim_->count();
        if (!agrees) unconfirmed_.push_back(id_);
    }

    bool agrees_in_a_word(bool is_product) const {
        uint64_t total = is_product;
        for (std::string_view digits : operands_) {
            const auto n = small(digits);
            if (!n ||
                (is_product ? __builtin_mul_overflow(total, *n, &total) : __builtin_add_overflow(total, *n, &total)))
                return false;
        }
        return small(claim_->count()) == total;
    }

    void model() {
        forbid(first_outside(variables_, assumption_), "O-1");
        forbid(first_unsatisfied(ids_), "O-2");
        count(true, {});
    }

    void extension() {
        const int32_t sub = trace_.component(claim_->object);
        if (sub < 0) return fail("undefined", "component " + std::to_string(claim_->object));
        Extension &e = extension_;
        if (e.sub != sub) {
            const Line &old = *trace_.components[size_t(sub)];
            e.sub = sub;
            e.stray_variable = subtract(variables_, old.first(), e.added_variables);
            e.stray_clause = subtract(ids_, old.second(), e.added_clauses);
            marks_.clear();
            e.forbidden.clear();
            for (int32_t v : e.added_variables) {
                marks_.add(v);
                marks_.add(-v);
            }
            for (int32_t id : old.second())
                for (int32_t l : clauses_[size_t(id)])
                    if (marks_.has(l)) e.forbidden.emplace_back(l, id);
        }
        forbid(e.stray_variable, "E-0");
        forbid(e.stray_clause, "E-1");
        forbid(first_outside(view(e.added_variables), assumption_), "E-2");
        forbid(first_unsatisfied(view(e.added_clauses)), "E-4");
        const auto satisfied =
            std::find_if(e.forbidden.begin(), e.forbidden.end(), [&](auto f) { return marks_.has(f.first); });
        if (satisfied != e.forbidden.end()) forbid(satisfied->second, "E-5");
        const int32_t found = premise(sub);
        if (found == no_claim) return forbid(claim_->object, "premise");
        count(true, {found});
    }

    template <class Visit>
    void each_child(Visit visit) const {
        for (size_t i = trace_.children.starts[c_]; i < trace_.children.starts[c_ + 1]; i++) {
            trace_.poll();
            const int32_t child = trace_.component(trace_.children.lines[i]->object);
            visit(child, *trace_.components[size_t(child)]);
        }
    }

    Join survey_children() {
        Join j;
        size_t variables = 0, ids = 0;
        marks_.clear();
        covered_.clear();
        each_child([&](int32_t, const Line &child) {
            for (int32_t v : child.first()) {
                if (!own_.has(v)) j.stray_variable = v;
                if (marks_.has(v)) j.shared.push_back(v);
                variables += !marks_.has(v);
                marks_.add(v);
            }
            for (int32_t id : child.second()) {
                ids += !covered_.has(id);
                covered_.add(id);
            }
        });
        make_set(j.shared);
        if (variables != variables_.size())
            for (int32_t v : variables_)
                if (!marks_.has(v)) j.stray_variable = v;
        for (int32_t id : ids_)
            if (!covered_.has(id)) j.stray_clause = id;
        if (ids != ids_.size() && !j.stray_clause)
            each_child([&](int32_t, const Line &child) {
                j.stray_clause = std::max(j.stray_clause, first_outside(child.second(), ids_));
            });
        each_child([&](int32_t, const Line &child) {
            marks_.assign(child.first());
            for (int32_t id : child.second())
                for (int32_t l : clauses_[size_t(id)])
                    if (own_.has(std::abs(l)) & !marks_.has(std::abs(l))) j.crossing = id;
        });
        return j;
    }

    void join() {
        if (trace_.children.starts[c_] == trace_.children.starts[c_ + 1])
            return fail("undefined", "a child of component " + std::to_string(claim_->subject));
        if (!join_) join_ = survey_children();
        forbid(join_->stray_variable, "J-0");
        forbid(join_->stray_clause, "J-1");
        forbid(first_outside(view(join_->shared), assumption_), "J-2");
        forbid(join_->crossing, "J-3");
        int32_t missing = 0;
        bool is_zero = false;
        cases_.clear();
        each_child([&](int32_t child, const Line &line) {
            const int32_t found = premise(child);
            if (found == no_claim) {
                missing = line.subject;
            } else {
                cases_.push_back(found);
                is_zero |= claim(found).count() == "0";
            }
        });
        if (missing && !is_zero) return forbid(missing, "premise");
        count(true, cases_);
    }

    // The claims on the split variables that hold the assumption, less those that rest on the statement.
    void find_cases(const Line &statement, Numbers assumption) {
        const auto all = trace_.claims.lines.begin();
        const auto last = all + ptrdiff_t(trace_.claims.starts[c_ + 1]);
        const auto order = [&](const Line *line) { return compare_variables(line->first(), statement.first()); };
        const auto begin =
            std::partition_point(all + ptrdiff_t(trace_.claims.starts[c_]), last, [&](auto l) { return order(l) < 0; });
        const auto end = std::partition_point(begin, last, [&](auto l) { return order(l) == 0; });
        cases_.clear();
        if (end - begin <= 16) {
            for (auto at = begin; at != end; ++at)
                if (contains((*at)->first(), assumption)) cases_.push_back(int32_t(at - all));
        } else {  // a table of dynamic programming, which many compositions each take a few rows of
            List assumed;
            for (int32_t l : assumption) assumed.push_back(std::abs(l));
            if (indexes_.size() > 16) indexes_.clear();  // each is as large as the table
            const auto [index, is_new] = indexes_.try_emplace({size_t(begin - all), assumed});
            for (auto at = begin; is_new && at != end; ++at) {
                restrict((*at)->first(), assumption, scratch_);
                index->second[scratch_].push_back(int32_t(at - all));
            }
            const auto found = index->second.find(List(assumption.begin(), assumption.end()));
            if (found != index->second.end()) cases_ = found->second;
        }
        const auto rests_on_it = [&](int32_t one) {
            return claim(one).rule == Rule::composition && claim(one).object == statement.object;
        };
        cases_.erase(std::remove_if(cases_.begin(), cases_.end(), rests_on_it), cases_.end());
    }

    void absence(const Line &statement, std::vector<Fault> &faults) {
        trace_.poll();
        int32_t stray = first_outside(statement.second(), statement.first());
        for (int32_t v : statement.first())
            if (!stray && !own_.has(v)) stray = v;
        if (stray) faults.push_back(statement.fault("C-1", std::to_string(std::abs(stray))));
        find_cases(statement, statement.second());
        if (const auto step = failing_step(statement.second(), cases_, trace_.refutations.at(statement.object)))
            faults.push_back(statement.fault("C-3", spelled(*step)));
    }

    void composition() {
        const auto all = trace_.statements.lines.begin();
        const auto begin = all + ptrdiff_t(trace_.statements.starts[c_]);
        const auto end = all + ptrdiff_t(trace_.statements.starts[c_ + 1]);
        const auto at =
            std::partition_point(begin, end, [&](const Line *line) { return line->object < claim_->object; });
        if (at == end || (*at)->object != claim_->object)
            return fail("undefined", "the absence statement with refutation " + std::to_string(claim_->object));
        const Line &statement = **at;
        used_[size_t(at - begin)] = true;
        for (Fault fault : statement_faults_[size_t(at - begin)]) {
            std::get<4>(fault) = mendable();
            faults_.add(fault);
        }
        int32_t stray = first_outside(assumption_, statement.first());
        for (int32_t l : statement.second())
            if (!stray && !std::binary_search(assumption_.begin(), assumption_.end(), l, by_variable)) stray = l;
        forbid(stray, "C-2");
        find_cases(statement, assumption_);
        const auto outside = [&](int32_t one) { return !contains(claim(one).first(), statement.second()); };
        cases_.erase(std::remove_if(cases_.begin(), cases_.end(), outside), cases_.end());
        if (compare_variables(assumption_, statement.first()))
            count(false, cases_);
        else if (claim_->count() != "0")
            fail("cycle", std::to_string(claim_->line));  // its only case would be itself
    }
};

MiceChecker::MiceChecker(const scan::Rules &rules, Formula formula) : trace(rules, std::move(formula)) {}
MiceChecker::~MiceChecker() = default;

std::vector<Fault> MiceChecker::link() {
    std::vector<Fault> faults = trace.link();
    for (int32_t id = 1; id <= trace.formula.size(); id++)
        for (int32_t l : trace.formula.clauses[size_t(id)]) {
            if (slot(l) >= occurrences_.size()) occurrences_.resize(slot(l) + 1);
            occurrences_[slot(l)].push_back(id);
        }
    premises.resize(trace.claims.lines.size());
    return faults;
}

Findings MiceChecker::examine() {
    constexpr size_t stride = 16;
    Examiner examiner(*this);
    for (size_t from; (from = next_.fetch_add(stride)) < trace.components.size();)
        for (size_t c = from; c < std::min(from + stride, trace.components.size()); c++) examiner.examine(int32_t(c));
    return examiner.findings();
}

double MiceChecker::done() const { return std::min(1.0, double(next_) / double(trace.components.size() + 1)); }

std::vector<std::string_view> MiceChecker::operands(int32_t id) const {
    std::vector<std::string_view> counts;
    for (int32_t premise : premises.at(size_t(id))) counts.push_back(trace.claims.lines[size_t(premise)]->count());
    return counts;
}

std::vector<Fault> MiceChecker::cycles() const {
    enum State : uint8_t { fresh, on_path, finished };
    std::vector<State> state(premises.size(), fresh);
    std::vector<std::pair<size_t, size_t>> path;
    for (size_t start = 0; start < premises.size(); start++)
        for (path.assign(state[start] == fresh, {start, 0}); !path.empty();) {
            auto &[claim, next] = path.back();
            state[claim] = next < premises[claim].size() ? on_path : finished;
            if (state[claim] == finished) {
                path.pop_back();
                continue;
            }
            const size_t premise = size_t(premises[claim][next++]);
            if (state[premise] == on_path)
                return {trace.claims.lines[claim]->fault("cycle", std::to_string(trace.claims.lines[premise]->line))};
            if (state[premise] == fresh) path.emplace_back(premise, 0);
        }
    return {};
}

std::vector<List> MiceChecker::clauses(int32_t id) const {
    const Line &claim = *trace.claims.lines.at(size_t(id));
    const Line &component = *trace.components[size_t(trace.component(claim.subject))];
    std::vector<List> all;
    for (int32_t l : claim.first()) all.push_back({l});
    for (int32_t clause : component.second()) {
        const Numbers own = component.first();
        const Numbers literals = trace.formula.clauses[size_t(clause)];
        std::copy_if(literals.begin(), literals.end(), std::back_inserter(all.emplace_back()),
                     [&](int32_t l) { return std::binary_search(own.begin(), own.end(), std::abs(l)); });
    }
    return all;
}

bool MiceChecker::refute(int32_t id, const std::vector<List> &given) {
    std::vector<List> sets = given;
    std::vector<Numbers> steps;
    for (List &step : sets) {
        for (int32_t l : step)
            if (l == 0 || l > trace.largest_variable || l < -trace.largest_variable) return false;
        make_set(step);
        steps.push_back(view(step));
    }
    const Line &claim = *trace.claims.lines.at(size_t(id));
    if (!refuter_) refuter_ = std::make_unique<Examiner>(*this);
    refuter_->focus(trace.component(claim.subject));
    if (refuter_->failing_step(claim.first(), {}, steps)) return false;
    premises[size_t(id)].clear();
    return true;
}

}  // namespace check
