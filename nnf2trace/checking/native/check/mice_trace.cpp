#include "check/mice_trace.hpp"

#include <numeric>

namespace check {

const char *name(Rule rule) {
    static const char *const names[] = {"header",  "clause", "refutation", "step",      "component",   "child",
                                        "absence", "model",  "join",       "extension", "composition", "comment"};
    return names[size_t(rule)];
}

int compare_variables(Numbers a, Numbers b) {
    if (a.size() != b.size()) return a.size() < b.size() ? -1 : 1;
    for (size_t i = 0; i < a.size(); i++)
        if (std::abs(a.first[i]) != std::abs(b.first[i])) return std::abs(a.first[i]) < std::abs(b.first[i]) ? -1 : 1;
    return 0;
}

bool assumption_less(Numbers a, Numbers b) {
    const int order = compare_variables(a, b);
    return order ? order < 0 : std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
}

MiceTrace::MiceTrace(const scan::Rules &rules, Formula cnf)
    : formula(std::move(cnf)), scanner_(rules), rules_(rules.size()) {
    for (size_t rule = 0; rule <= size_t(Rule::comment); rule++) rules_[scanner_.rule(name(Rule(rule)))] = Rule(rule);
    for (int32_t i = 1; i <= formula.size(); i++)
        for (int32_t l : formula.clauses[size_t(i)]) largest_variable = std::max(largest_variable, std::abs(l));
}

int64_t MiceTrace::parse(std::string_view block, int64_t first_line) {
    static thread_local std::vector<Line> lines;
    static thread_local List numbers;
    lines.clear();
    numbers.clear();
    const int64_t bad_line = scanner_.scan(block, first_line, [&](const scan::Row &row) {
        Line line{row.line, nullptr, 0, 0, 0, 0, 0, rules_[row.rule]};
        if (line.rule == Rule::comment) return;
        std::string_view count;
        size_t names = 0, sets = 0;
        for (size_t i = 0; i < row.values.size(); i++) {
            if (row.values[i].symbol == scan::Symbol::number) (names++ ? line.object : line.subject) = row.number(i);
            if (row.values[i].symbol == scan::Symbol::count) count = row.text(i);
            if (row.values[i].symbol == scan::Symbol::list) {
                const size_t from = numbers.size();
                numbers.insert(numbers.end(), row.list(i).begin(), row.list(i).end());
                make_set(numbers, from);
                (sets++ ? line.second_size : line.first_size) = uint32_t(numbers.size() - from);
            }
        }
        if (line.rule == Rule::child || line.rule == Rule::absence) std::swap(line.subject, line.object);
        if ((line.digits = uint32_t(count.size()))) {
            const size_t from = numbers.size();
            numbers.resize(from + (count.size() + 3) / 4);
            std::memcpy(&numbers[from], count.data(), count.size());
        }
        lines.push_back(line);
    });
    Batch batch{lines, numbers};
    const int32_t *at = batch.numbers.data();
    for (Line &line : batch.lines) {
        line.numbers = at;
        at += line.first_size + line.second_size + (line.digits + 3) / 4;
    }
    const std::lock_guard<std::mutex> lock(mutex_);
    batches_.emplace(first_line, std::move(batch));
    return bad_line;
}

template <class Visit>
void MiceTrace::each_line(Visit visit) const {
    for (const auto &[_, batch] : batches_) {
        poll();
        for (const Line &line : batch.lines) visit(line);
    }
}

int32_t MiceTrace::component(int32_t name) const {
    if (size_t(name) < dense_.size()) return dense_[size_t(name)];
    const auto found = sparse_.find(name);
    return found == sparse_.end() ? -1 : found->second;
}

bool MiceTrace::defined(const Line &line, bool holds, const char *what, int32_t name) {
    if (!holds) faults_.add(line.fault("undefined", std::string(what) + " " + std::to_string(name)));
    return holds;
}

bool MiceTrace::in_range(const Line &line, Numbers set) {
    const int32_t largest = set.size() ? std::abs(set.last[-1]) : 0;
    if (!defined(line, largest <= formula.variables, "variable", largest)) return false;
    largest_variable = std::max(largest_variable, largest);
    return true;
}

// So that no arithmetic is done on numbers that the trace has no variables for.
// One that is only a little too long is left to its rule, which can say what is wrong.
void MiceTrace::require_size(const Line &claim) {
    const uint32_t variables = components[size_t(component(claim.subject))]->first_size;
    const uint32_t unassumed = variables - std::min(variables, claim.first_size);
    if (claim.digits > unassumed / 3 + 9) faults_.add(claim.fault("count", "at most 2^" + std::to_string(unassumed)));
}

void MiceTrace::link_definitions() {
    const std::string header = std::to_string(formula.variables) + " " + std::to_string(formula.size());
    std::vector<bool> stated(size_t(formula.size()) + 1);
    std::unordered_map<int32_t, int64_t> refutation_lines;
    std::vector<const Line *> definitions;
    size_t headers = 0;
    each_line([&](const Line &line) {
        if (line.rule == Rule::component) definitions.push_back(&line);
        if (line.rule == Rule::header &&
            (headers++ || line.subject != formula.variables || line.object != formula.size()))
            faults_.add(line.fault("header", header));
        if (line.rule == Rule::clause) {
            const bool exists = line.subject <= formula.size();
            const Numbers clause = formula.clauses[exists ? size_t(line.subject) : 0];
            const Numbers own = line.first();
            if (!exists || !std::equal(own.begin(), own.end(), clause.begin(), clause.end()))
                faults_.add(line.fault("clause", std::to_string(line.subject)));
            stated[exists ? size_t(line.subject) : 0] = true;
        }
        if (line.rule == Rule::refutation) {
            const auto [earlier, is_new] = refutation_lines.emplace(line.subject, line.line);
            if (!is_new) faults_.add(line.fault("repeated", std::to_string(earlier->second)));
            refutations[line.subject];
        }
    });
    if (!headers) faults_.add({0, "header", "trace", header, no_claim});

    const bool all_stated = std::all_of(stated.begin() + 1, stated.end(), [](bool yes) { return yes; });
    dense_.assign(2 * definitions.size() + 16, -1);
    for (const Line *line : definitions) {
        const Numbers clauses = line->second();
        int32_t unknown = clauses.size() && clauses.last[-1] > formula.size() ? clauses.last[-1] : 0;
        for (const int32_t *id = clauses.begin(); !all_stated && !unknown && id != clauses.end(); id++)
            if (!stated[size_t(*id)]) unknown = *id;
        if (!in_range(*line, line->first()) || !defined(*line, !unknown, "clause", unknown)) continue;
        if (const int32_t earlier = component(line->subject); earlier >= 0) {
            faults_.add(line->fault("repeated", std::to_string(components[size_t(earlier)]->line)));
            continue;
        }
        (size_t(line->subject) < dense_.size() ? dense_[size_t(line->subject)] : sparse_[line->subject]) =
            int32_t(components.size());
        components.push_back(line);
    }
}

// Sorts lines by component and then by `less`. Of equal ones, only the first stays.
template <class Less>
void MiceTrace::group(const std::vector<const Line *> &lines, Grouped &out, Less less) {
    if (lines.size() > INT32_MAX) throw std::bad_alloc();
    std::vector<size_t> ends(components.size() + 1);
    for (const Line *line : lines) ends[size_t(component(line->subject)) + 1]++;
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<const Line *> sorted(lines.size());
    for (const Line *line : lines) sorted[ends[size_t(component(line->subject))]++] = line;
    out.starts.assign(1, 0);
    for (size_t c = 0; c < components.size(); c++) {
        const auto begin = sorted.begin() + ptrdiff_t(c ? ends[c - 1] : 0);
        const auto end = sorted.begin() + ptrdiff_t(ends[c]);
        std::sort(begin, end, [&](const Line *a, const Line *b) {
            poll();
            return less(a, b) || (a->line < b->line && !less(b, a));
        });
        for (auto line = begin; line != end; ++line)
            if (line == begin || less(out.lines.back(), *line))
                out.lines.push_back(*line);
            else
                faults_.add((*line)->fault("repeated", std::to_string(out.lines.back()->line)));
        out.starts.push_back(out.lines.size());
    }
}

std::vector<Fault> MiceTrace::link() {
    link_definitions();
    std::vector<const Line *> claim_lines, statement_lines, child_lines;
    each_line([&](const Line &line) {
        const auto has_component = [&](int32_t name) { return defined(line, component(name) >= 0, "component", name); };
        const auto has_refutation = [&](int32_t name) {
            return defined(line, refutations.count(name), "refutation", name);
        };
        if (line.rule == Rule::step && has_refutation(line.subject) && in_range(line, line.first()))
            refutations[line.subject].push_back(line.first());
        if (line.rule == Rule::child && has_component(line.object) && has_component(line.subject))
            child_lines.push_back(&line);
        if (line.rule == Rule::absence && has_component(line.subject) && has_refutation(line.object) &&
            in_range(line, line.first()) && in_range(line, line.second()))
            statement_lines.push_back(&line);
        if (line.rule >= Rule::model && has_component(line.subject) && in_range(line, line.first())) {
            require_size(line);
            claim_lines.push_back(&line);
        }
    });
    const auto by_object = [](const Line *a, const Line *b) { return a->object < b->object; };
    group(claim_lines, claims, [](const Line *a, const Line *b) { return assumption_less(a->first(), b->first()); });
    group(statement_lines, statements, by_object);
    group(child_lines, children, by_object);
    return faults_.all();
}

int32_t MiceTrace::claim(int32_t c, Numbers assumption) const {
    const auto all = claims.lines.begin();
    const auto end = all + ptrdiff_t(claims.starts[size_t(c) + 1]);
    const auto at = std::partition_point(all + ptrdiff_t(claims.starts[size_t(c)]), end,
                                         [&](const Line *line) { return assumption_less(line->first(), assumption); });
    return at == end || assumption_less(assumption, (*at)->first()) ? no_claim : int32_t(at - all);
}

int32_t MiceTrace::root() const {
    List needed;
    for (int32_t id = 1; id <= formula.size(); id++)
        if (!contradiction(formula.clauses[size_t(id)])) needed.push_back(id);
    for (size_t c = 0; c < components.size(); c++) {
        const Numbers clauses = components[c]->second();
        if (components[c]->first().size() == size_t(formula.variables) &&
            std::includes(clauses.begin(), clauses.end(), needed.begin(), needed.end()))
            if (const int32_t found = claim(int32_t(c), {nullptr, nullptr}); found != no_claim) return found;
    }
    return no_claim;
}

}  // namespace check
