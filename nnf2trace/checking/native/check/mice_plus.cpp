#include "check/mice_plus.hpp"

namespace check {

std::vector<PlusChecker::Rule> PlusChecker::all_rules() {
    using C = PlusChecker &;
    using R = const scan::Row &;
    return {
        {"comment", Place::anywhere, 0, [](C, R) {}},
        {"header", Place::header, 0, [](C c, R r) { c.header(r.number(0), r.number(1), r.number(2)); }},
        {"lemma", Place::anywhere, 0, [](C c, R r) { c.problem.lemma(r.number(0), r.list(1), r.list(2)); }},
        {"empty", Place::branch, 0, [](C c, R r) { c.empty(r.number(0)); }},
        {"branch", Place::branch, 0, [](C c, R r) { c.branch(r.number(0), r.list(1), {}); }},
        {"decision", Place::part, 0, [](C c, R r) { c.decision(r.number(0), r.list(1)); }},
        {"kernel", Place::part, 0, [](C c, R r) { c.kernel(r.list(0), r.list(1), r.list(2)); }},
        {"unknown", Place::part, 0, [](C c, R r) { c.unknown(r.list(0), r.list(1)); }},
        {"reuse", Place::part, 0, [](C c, R r) { c.reuse(r.number(0)); }},
        {"claim", Place::claim, 0,
         [](C c, R r) {
             c.claim = {r.line, std::string(r.text(0)), std::string(r.text(1))};
             c.expected_ = Place::end;
         }},
        {"blocking", Place::branch, 2, [](C c, R r) { c.branch(r.number(0), r.list(1), r.list(2)); }},
        {"forget_parts", Place::anywhere, 2, [](C c, R r) { c.forget_parts(r.list(0)); }},
        {"forget_lemmas", Place::anywhere, 2, [](C c, R r) { c.problem.forget_lemmas(r.list(0)); }},
        {"mirror", Place::step, 2, [](C c, R r) { c.problem.mirror(r.number(0), r.number(1)); }},
        {"link", Place::step, 2, [](C c, R r) { c.problem.link(r.number(0), r.number(1)); }},
        {"addition", Place::step, 2, [](C c, R r) { c.problem.addition(r.number(0), r.list(1), r.list(2)); }},
        {"erasure", Place::step, 2, [](C c, R r) { c.problem.erasure(r.number(0), r.list(1)); }},
        {"rat_addition", Place::step, 2,
         [](C c, R r) { c.problem.rat_addition(r.number(0), r.number(1), r.list(2), r.list(3)); }},
        {"rat_erasure", Place::step, 2,
         [](C c, R r) {
             c.problem.rat_erasure(r.number(0), r.number(1), r.list(2));
             c.record(r.number(1), c.problem.erased());
         }},
        {"show", Place::step, 2,
         [](C c, R r) {
             c.problem.show(r.number(0), r.number(1));
             c.record(r.number(0));
         }},
        {"hide", Place::step, 2,
         [](C c, R r) {
             c.problem.hide(r.number(0), r.number(1));
             c.reweigh(r.number(0));
             c.record(r.number(0));
         }},
        {"hide_unit", Place::step, 2,
         [](C c, R r) {
             c.problem.hide_unit(r.number(0), r.number(1));
             c.reweigh(r.number(0));
             c.record(r.number(0));
         }},
        {"hide_equivalent", Place::step, 2,
         [](C c, R r) {
             c.problem.hide_equivalent(r.number(0), r.number(1), r.number(2), r.number(3));
             c.reweigh(r.number(0), r.number(1));
             c.record(r.number(1), {r.number(0)});
         }},
        {"relaxation", Place::relaxation, 2, [](C c, R) { c.relaxation(); }},
        {"weakening", Place::weakening, 2, [](C c, R r) { c.problem.weakening(r.list(0)); }},
    };
}

PlusChecker::PlusChecker(const scan::Rules &rules, const Formula &formula, const std::optional<List> &shown,
                         bool weighted, bool keeps_dag)
    : problem(formula, shown, referee),
      scanner_(rules),
      rules_(rules.size()),
      clauses_(formula.size()),
      weighted_(weighted),
      keeps_dag_(keeps_dag),
      with_literals_(weighted || keeps_dag),
      path_(formula.variables),
      pieces_(formula.variables, referee) {
    for (const Rule &rule : all_rules()) rules_[scanner_.rule(rule.name)] = rule;
}

int64_t PlusChecker::feed(std::string_view block, int64_t first_line) {
    return scanner_.scan(block, first_line, [&](const scan::Row &row) { step(row); });
}

void PlusChecker::finish() {
    if (expected_ != Place::end) referee.faults.add({0, "order", "end", wanted(), no_claim});
}

const char *PlusChecker::wanted() const {
    const char *const words[] = {"the header", "a branch", "a part", "the bounds", "to end"};
    return words[size_t(expected_)];
}

bool PlusChecker::admits(Place place) const {
    const bool takes_steps = expected_ == Place::branch && frames_.empty();
    if (place == Place::step) return takes_steps;
    if (place == Place::weakening) return takes_steps && is_relaxed;
    if (place == Place::relaxation) return expected_ == Place::claim && !is_relaxed;
    return place == expected_ || place == Place::anywhere;
}

void PlusChecker::step(const scan::Row &row) {
    const Rule &rule = rules_[row.rule];
    referee.line = row.line;
    referee.rule = rule.name;
    referee.require(version >= rule.version, "version", 0);
    if (admits(rule.place))
        rule.apply(*this, row);
    else
        referee.fail("order", wanted());
    while (expected_ == Place::part && frames_.back().parts == frames_.back().size) end_join();
    referee.spend(16);
}

void PlusChecker::emit(Gate gate) {
    if (!with_literals_) gate.literals = {};
    gate.write(program);
}

void PlusChecker::reweigh(int32_t first, int32_t second) {
    if (weighted_) reweighings.emplace_back(referee.line, referee.rule, first, second);
}

void PlusChecker::record(int32_t literal, const List &others) {
    if (keeps_dag_ && !is_relaxed) changes.emplace_back(referee.rule, literal, others);
}

// By the innermost branch.
bool PlusChecker::is_left(int32_t literal) const {
    return std::abs(literal) <= problem.n && pieces_.is_left(literal) && frames_.back().subject().has(literal);
}

void PlusChecker::header(int32_t stated_version, int32_t variables, int32_t clauses) {
    if (variables != problem.n || clauses != clauses_)
        referee.fail("formula", std::to_string(problem.n) + " " + std::to_string(clauses_));
    version = stated_version;
    if (version > 1) problem.largest = 3 * problem.n;
    expected_ = Place::branch;
}

// Of the first walk, only what the caller has made of its gates is left.
void PlusChecker::relaxation() {
    referee.pause();
    is_relaxed = true;
    with_literals_ = weighted_;
    problem.relaxation();
    pieces_.leave_root();
    closed_.clear();
    release(frames_, spare_slots_, retracted_);
    names_ = 0;
    expected_ = Place::branch;
}

void PlusChecker::enter_root() {
    Lists clauses = problem.end_steps();
    if (!is_relaxed) shown_changed = problem.shown_changed;
    if (!is_relaxed && !changes.empty())
        for (size_t i = 0; i < clauses.size(); i++) left.emplace_back(clauses[i].begin(), clauses[i].end());
    frames_.emplace_back().component = pieces_.enter_root(std::move(clauses));
}

PlusChecker::Frame &PlusChecker::open_branch() {
    if (frames_.empty()) enter_root();
    Frame &frame = frames_.back();
    frame.line = referee.line;
    frame.trail_size = path_.trail.size();
    if (frame.decision) path_.set(frame.branches == 2 ? -frame.decision : frame.decision);
    return frame;
}

void PlusChecker::empty(int32_t number) {
    open_branch();
    referee.require(path_.reduce(problem.clause(number)).first == 0, "Z-1", number);
    emit({Kind::empty});
    end_branch(false);
}

void PlusChecker::branch(int32_t size, Numbers reasons, Numbers pivots) {
    Frame &frame = open_branch();
    for (int32_t number : reasons) {
        const auto [left, literal] = path_.reduce(problem.clause(number));
        referee.require(left == 1 && literal, "B-1", number);
        // A variable is the component's if its bit is clear before the component is opened, and set after.
        if (literal && referee.require(!pieces_.is_left(literal), "B-2", literal)) path_.set(literal);
    }
    pieces_.open(frame.subject());
    for (size_t i = frame.trail_size; i < path_.trail.size(); i++)
        if (referee.require(pieces_.is_left(path_.trail[i]), "B-2", path_.trail[i])) pieces_.assign(path_.trail[i]);
    for (int32_t pivot : pivots) {
        referee.require(is_left(pivot) && !problem.is_shown(pivot), "B-4", pivot);
        if (is_left(pivot)) pieces_.drop_blocked(pivot);
    }
    frame.first_inside = names_ + 1;
    frame.size = size;
    frame.parts = 0;
    frame.parts_have_models = true;
    expected_ = Place::part;
}

// Also lists them in `free_`, if there are weights.
int32_t PlusChecker::count_shown(uint32_t word, Bits variables) {
    const Bits shown = variables & problem.shown[word];
    if (weighted_) each_node(word, shown, [&](int32_t v) { free_.push_back(v); });
    return __builtin_popcountll(shown);
}

void PlusChecker::end_join() {
    const Frame &frame = frames_.back();
    int32_t free = 0;
    int32_t stray = 0;
    free_.clear();
    pieces_.close(frame.subject(), [&](uint32_t word, Bits bits) {
        if (pieces_.is_variable(word))
            free += count_shown(word, bits);
        else
            each_node(word, bits, [&](int32_t node) { stray = node; });
    });
    if (stray) {
        const int32_t variable = std::abs(path_.reduce(pieces_.clause(stray)).second);
        referee.fail({frame.line, "B-3", "branch", std::to_string(variable), no_claim});
    }
    if (frame.size > 1 && !frame.parts_have_models) retract(frame.first_inside);
    const Numbers path = view(path_.trail);
    emit({Kind::branch, frame.size, {path.begin() + frame.trail_size, path.end()}, free, view(free_)});
    end_branch(frame.parts_have_models);
}

// And the component, if that was its last.
void PlusChecker::end_branch(bool has_model) {
    Frame &frame = frames_.back();
    path_.undo(frame.trail_size);
    frame.has_model |= has_model;
    expected_ = frames_.size() == 1 ? Place::claim : Place::branch;
    if (frames_.size() == 1 || --frame.branches) return;
    if (frame.is_kernel) pieces_.leave_core();
    emit({frame.is_kernel ? Kind::kernel : Kind::decision, 0, view(frame.pairs)});
    close_part(frame.name, frame.component, frame.has_model);
    const bool part_has_model = frame.has_model;
    frames_.pop_back();
    add_part(part_has_model);
}

// Into `here_`.
void PlusChecker::take(Numbers seeds, int32_t decision) {
    referee.require(decision || seeds.size(), "P-1", 0);
    const auto sow = [&](int32_t v) {
        if (referee.require(is_left(v), "P-1", v)) pieces_.seed(word_of(v), bit_of(v));
    };
    if (decision) sow(std::abs(decision));
    for (int32_t v : seeds) sow(v);
    pieces_.take(here_, frames_.back().subject());
}

int32_t PlusChecker::next_name() {
    if (names_ == INT32_MAX - 1) throw std::bad_alloc();
    return ++names_;
}

PlusChecker::Frame &PlusChecker::open_part() {
    Frame &frame = frames_.emplace_back();
    frame.name = next_name();
    frame.component = here_;
    expected_ = Place::branch;
    return frame;
}

void PlusChecker::decision(int32_t literal, Numbers seeds) {
    referee.require(literal > 0 || version > 1, "version", 0);
    take(seeds, literal);
    referee.require(problem.is_shown(literal), "P-2", std::abs(literal));
    Frame &frame = open_part();
    frame.decision = here_.has(literal) && std::abs(literal) <= problem.n ? literal : 0;
    frame.branches = 2;
}

// Each replaced literal of the component in `here_`, with what stands for it.
std::unordered_map<int32_t, int32_t> PlusChecker::replacements(Numbers pairs, Numbers reasons) {
    std::unordered_map<int32_t, int32_t> occurrences, replacement;
    if (!referee.require(pairs.size() == reasons.size() && pairs.size() % 2 == 0, "K-1", 0)) return {};
    for (int32_t l : pairs) {
        if (!referee.require(std::abs(l) <= problem.n && here_.has(l), "K-2", std::abs(l))) return {};
        occurrences[std::abs(l)]++;
    }
    for (size_t i = 0; i < pairs.size(); i += 2) {
        const int32_t x = pairs.first[i];
        const int32_t l = pairs.first[i + 1];
        referee.require(occurrences[std::abs(l)] == 1, "K-3", std::abs(l));
        for (int32_t sign : {1, -1}) {
            const int32_t number = reasons.first[i + (sign < 0)];
            for (int32_t m : problem.clause(number))
                referee.require(path_[m] < 0 || m == -sign * x || m == sign * l, "K-4", number);
            replacement[sign * l] = sign * x;
        }
        referee.require(problem.is_shown(x) || !problem.is_shown(l), "K-5", std::abs(l));
        reweigh(l);
    }
    return replacement;
}

void PlusChecker::kernel(Numbers seeds, Numbers pairs, Numbers reasons) {
    take(seeds, 0);
    const std::unordered_map<int32_t, int32_t> replacement = replacements(pairs, reasons);
    Frame &frame = open_part();
    frame.is_kernel = true;
    frame.pairs.assign(pairs.begin(), pairs.end());
    frame.branches = 1;
    frame.core = pieces_.enter_core(frame.component, replacement);
}

void PlusChecker::unknown(Numbers seeds, Numbers literals) {
    take(seeds, 0);
    List witness(literals.begin(), literals.end());
    make_set(witness);
    if (!witness.empty()) {
        const List variables = pieces_.variables(here_);
        const auto assigns = [](int32_t l, int32_t v) { return std::abs(l) == v; };
        referee.require(std::equal(witness.begin(), witness.end(), variables.begin(), variables.end(), assigns), "U-1",
                        0);
        referee.require(pieces_.satisfies(view(witness), here_), "U-2", 0);
    }
    int32_t size = 0;
    free_.clear();
    here_.each_word([&](uint32_t word, Bits bits) { size += pieces_.is_variable(word) ? count_shown(word, bits) : 0; });
    if (size == 0 && !witness.empty()) {
        emit({Kind::branch});  // exactly 1
    } else {
        has_interval = true;
        emit({witness.empty() ? Kind::unknown : Kind::witnessed, 0, view(witness), size, view(free_)});
    }
    close_part(next_name(), here_, !witness.empty());
    add_part(!witness.empty());
}

void PlusChecker::close_part(int32_t name, const NodeSet &component, bool has_model) {
    const int32_t slot = spare_slots_.empty() ? int32_t(closed_.size()) : spare_slots_.back();
    if (!spare_slots_.empty()) spare_slots_.pop_back();
    component.pack(bytes_);
    closed_.add(name, {pieces_.table(component), slot, has_model, false}, bytes_.data(), bytes_.size());
    emit({Kind::keep, slot});
}

void PlusChecker::add_part(bool has_model) {
    frames_.back().parts++;
    frames_.back().parts_have_models &= has_model;
    expected_ = Place::part;
}

void PlusChecker::reuse(int32_t name) {
    const auto *part = closed_.find(name);
    if (!referee.require(part, "R-1", name)) {
        emit({Kind::empty});
        return add_part(false);
    }
    referee.require(!part->is_retracted && !is_in_retracted_range(name), "R-2", name);
    earlier_.unpack(part->begin(), part->end());
    const Frame &frame = frames_.back();
    const bool has_present_nodes = part->table == pieces_.table(earlier_);
    if (!has_present_nodes || !pieces_.take_again(earlier_, frame.subject(), frame.parts + 1 == frame.size)) {
        earlier_.each_word([&](uint32_t word, Bits bits) {
            if (pieces_.is_variable(word)) pieces_.seed(word, bits & frame.subject().at(word));
        });
        pieces_.take(here_, frame.subject());
        if (referee.require(pieces_.same_variables(here_, earlier_), "R-3", name))
            referee.require(pieces_.same_clauses(here_, earlier_, part->table.get()), "R-4", name);
    }
    emit({Kind::reuse, part->slot});
    add_part(part->has_model);
}

void PlusChecker::forget_parts(Numbers names) {
    for (int32_t name : names) {
        const auto *part = closed_.find(name);
        if (!referee.require(part, "R-5", name)) continue;
        emit({Kind::forget, part->slot});
        spare_slots_.push_back(part->slot);
        closed_.erase(name);
    }
}

// All names from that one on.
void PlusChecker::retract(int32_t first) {
    while (!retracted_.empty() && retracted_.back().first >= first) retracted_.pop_back();
    retracted_.emplace_back(first, names_ + 1);
    // Ranges would pile up in a trace that forgets its parts, so now and then they become marks.
    if (retracted_.size() < closed_.size() + spare_slots_.size()) return;
    closed_.each([&](auto *part) { part->is_retracted |= is_in_retracted_range(part->number); });
    retracted_.clear();
}

bool PlusChecker::is_in_retracted_range(int32_t name) const {
    const auto is_before = [&](std::pair<int32_t, int32_t> range) { return range.second <= name; };
    const auto range = std::partition_point(retracted_.begin(), retracted_.end(), is_before);
    return range != retracted_.end() && range->first <= name;
}

}  // namespace check
