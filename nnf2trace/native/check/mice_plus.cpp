#include "check/mice_plus.hpp"

#include <unordered_map>

namespace check {
namespace {

constexpr Numbers nothing{nullptr, nullptr};

}  // namespace

PlusChecker::PlusChecker(const scan::Rules &rules, Formula formula)
    : scanner_(rules),
      rules_(rules.size()),
      formula_(std::move(formula)),
      path_(formula_.variables),
      hypothesis_(formula_.variables),
      marks_(formula_.variables) {
    const char *const names[] = {"header", "lemma",   "branch", "empty", "decision",
                                 "kernel", "unknown", "reuse",  "claim", "comment"};
    for (size_t rule = 0; rule < std::size(names); rule++) rules_[scanner_.rule(names[rule])] = Rule(rule);
}

int64_t PlusChecker::feed(std::string_view block, int64_t first_line) {
    return scanner_.scan(block, first_line, [&](const scan::Row &row) { step(row); });
}

void PlusChecker::finish() {
    if (expected_ != Expected::end) faults.add({0, "order", "end", wanted(), no_claim});
}

bool PlusChecker::require(bool holds, const char *condition, const std::string &witness) {
    if (!holds) faults.add({row_->line, condition, scanner_.names[row_->rule], witness, no_claim});
    return holds;
}

const char *PlusChecker::wanted() const {
    const char *const words[] = {"the header", "a branch", "a part", "the bounds", "to end"};
    return words[size_t(expected_)];
}

Numbers PlusChecker::clause(int32_t id) {
    if (id > clauses()) return require(false, "undefined", "clause " + std::to_string(id)), nothing;
    return id <= formula_.size() ? formula_.clauses[size_t(id)] : lemmas_[size_t(id - formula_.size() - 1)];
}

int32_t PlusChecker::add_gate(Kind kind, int32_t size, bool has_model, Numbers inputs, Numbers own) {
    if (gates.size() >= INT32_MAX) throw std::bad_alloc();
    gates.push_back({kind, size, has_model});
    operands.add(inputs), literals.add(own);
    return int32_t(gates.size() - 1);
}

void PlusChecker::step(const scan::Row &row) {
    if (stopped) throw Stopped();
    row_ = &row;
    const Rule rule = rules_[row.rule];
    if (rule == Rule::comment) return;
    if (rule == Rule::lemma) return lemma();
    const Expected place = rule == Rule::header  ? Expected::header
                           : rule <= Rule::empty ? Expected::branch
                           : rule <= Rule::reuse ? Expected::part
                                                 : Expected::claim;
    if (place != expected_) return void(require(false, "order", wanted()));
    if (place == Expected::header) header();
    if (place == Expected::branch) branch(rule);
    if (place == Expected::part) rule == Rule::reuse ? reuse() : part(rule);
    if (place == Expected::claim)
        claim = {row.line, std::string(row.text(0)), std::string(row.text(1))}, expected_ = Expected::end;
    close_finished();
}

void PlusChecker::header() {
    const int32_t n = formula_.variables;
    require(row_->number(1) == n && row_->number(2) == formula_.size(), "formula",
            std::to_string(n) + " " + std::to_string(formula_.size()));
    places_.resize(size_t(n) + 1), parent_.resize(size_t(n) + 1);
    Component &whole = frames_.emplace_back().subject;
    whole.table = std::shared_ptr<const Lists>(std::shared_ptr<void>(), &formula_.clauses);
    scratch_.clear();
    for (int32_t v = 1; v <= n; v++) scratch_.push_back(v);
    whole.variables = Packed(view(scratch_));
    scratch_.clear();
    for (int32_t id = 1; id <= formula_.size(); id++)
        if (!contradiction(formula_.clauses[size_t(id)])) scratch_.push_back(id);
    whole.clauses = Packed(view(scratch_));
    expected_ = Expected::branch;
}

void PlusChecker::lemma() {
    if (clauses() == INT32_MAX) throw std::bad_alloc();
    require(row_->number(0) == clauses() + 1, "L-1", clauses() + 1);
    scratch_.assign(row_->list(1).begin(), row_->list(1).end());
    make_set(scratch_);
    for (; !scratch_.empty() && std::abs(scratch_.back()) > formula_.variables; scratch_.pop_back())
        require(false, "undefined", "variable " + std::to_string(std::abs(scratch_.back())));
    const Numbers hints = row_->list(2);
    for (int32_t id : hints) clause(id);
    if (const auto hint = hypothesis_.failing_hint(view(scratch_), hints, [&](int32_t id) { return clause(id); }))
        require(false, "L-2", *hint ? std::to_string(*hint) : "the end");
    lemmas_.add(view(scratch_));
}

void PlusChecker::branch(Rule rule) {
    Frame &frame = frames_.back();
    frame.line = row_->line, frame.trail_size = path_.trail.size();
    if (frame.decision) path_.set(frame.branches.empty() ? -frame.decision : frame.decision);
    if (rule == Rule::empty) {
        require(path_.reduce(clause(row_->number(0))).first == 0, "Z-1", row_->number(0));
        return close_branch(add_gate(Kind::empty, 0, false, nothing, nothing));
    }
    const size_t first_implied = path_.trail.size();
    for (int32_t id : row_->list(1)) {
        const auto [left, literal] = path_.reduce(clause(id));
        require(left == 1 && literal, "B-1", id);
        if (literal) path_.set(literal);
    }
    split(frame);
    for (size_t i = first_implied; i < path_.trail.size(); i++)
        require(places_[size_t(std::abs(path_.trail[i]))].stamp == frame.stamp, "B-2", path_.trail[i]);
    frame.parts.clear();
    frame.size = size_t(row_->number(0)), frame.first_inside = named_.size();
    expected_ = Expected::part;
}

void PlusChecker::part(Rule rule) {
    const bool decides = rule == Rule::decision;
    List seeds(row_->list(decides).begin(), row_->list(decides).end());
    if (decides) seeds.push_back(row_->number(0));
    require(!seeds.empty(), "P-1", 0);
    for (int32_t seed : seeds) require(is_left(seed), "P-1", seed);
    const size_t name = named_.size();
    named_.push_back({take(view(seeds))});
    if (rule == Rule::unknown) return unknown(name, row_->list(1));
    Frame frame{};
    frame.name = name;
    frame.decision = decides && row_->number(0) <= formula_.variables ? row_->number(0) : 0;
    if (!decides) {
        frame.subject = core(named_[name].component, row_->list(1), row_->list(2));
        frame.pairs.assign(row_->list(1).begin(), row_->list(1).end());
    }
    frames_.push_back(std::move(frame));
    expected_ = Expected::branch;
}

void PlusChecker::reuse() {
    const size_t name = size_t(row_->number(0));
    List &parts = frames_.back().parts;
    if (!require(name < named_.size() && named_[name].gate >= 0, "R-1", int64_t(name)))
        return parts.push_back(add_gate(Kind::empty, 0, false, nothing, nothing));
    const auto range =
        std::partition_point(retracted_.begin(), retracted_.end(), [&](auto r) { return r.second <= name; });
    require(range == retracted_.end() || name < range->first, "R-2", int64_t(name));
    const Component &earlier = named_[name].component;
    members_.clear(), earlier.variables.append_to(members_);
    const Component here = take(view(members_));
    if (require(here.variables == earlier.variables, "R-3", int64_t(name)))
        require(same_clauses(here, earlier), "R-4", int64_t(name));
    parts.push_back(named_[name].gate);
}

void PlusChecker::unknown(size_t name, Numbers given) {
    const Component &component = named_[name].component;
    List witness(given.begin(), given.end());
    make_set(witness);
    if (!witness.empty()) {
        scratch_.clear(), component.variables.append_to(scratch_);
        require(std::equal(witness.begin(), witness.end(), scratch_.begin(), scratch_.end(),
                           [](int32_t l, int32_t v) { return std::abs(l) == v; }),
                "U-1");
        marks_.clear();
        for (int32_t l : witness)
            if (std::binary_search(scratch_.begin(), scratch_.end(), std::abs(l))) marks_.add(l);
        bool satisfied = true;
        component.clauses.each([&](int32_t id) { satisfied &= marks_.meets((*component.table)[size_t(id)]); });
        require(satisfied, "U-2");
    }
    named_[name].gate = add_gate(witness.empty() ? Kind::unknown : Kind::witnessed, int32_t(component.variables.size()),
                                 !witness.empty(), nothing, view(witness));
    frames_.back().parts.push_back(named_[name].gate);
}

PlusChecker::Component PlusChecker::core(const Component &component, Numbers pairs, Numbers reasons) {
    if (!require(pairs.size() == reasons.size() && pairs.size() % 2 == 0, "K-1")) return component;
    members_.clear(), component.variables.append_to(members_);
    std::unordered_map<int32_t, int32_t> occurrences, replacement;
    for (int32_t l : pairs) {
        require(std::binary_search(members_.begin(), members_.end(), std::abs(l)), "K-2", std::abs(l));
        if (std::abs(l) > formula_.variables) return component;
        occurrences[std::abs(l)]++;
    }
    for (size_t i = 0; i < pairs.size(); i += 2) {
        const int32_t x = pairs.first[i], l = pairs.first[i + 1];
        require(occurrences[std::abs(l)] == 1, "K-3", std::abs(l));
        for (int32_t sign : {1, -1}) {
            const int32_t id = reasons.first[i + (sign < 0)];
            for (int32_t m : clause(id)) require(path_[m] < 0 || m == -sign * x || m == sign * l, "K-4", id);
            replacement[sign * l] = sign * x;
        }
    }
    members_.erase(std::remove_if(members_.begin(), members_.end(), [&](int32_t v) { return replacement.count(v); }),
                   members_.end());
    marks_.assign(view(members_));
    auto table = std::make_shared<Lists>();
    table->add(nothing);
    sorted_.clear();
    component.clauses.each([&](int32_t id) {
        scratch_.clear();
        for (int32_t l : (*component.table)[size_t(id)]) {
            if (const auto found = replacement.find(l); found != replacement.end()) l = found->second;
            if (marks_.has(std::abs(l))) scratch_.push_back(l);
        }
        make_set(scratch_);
        if (!contradiction(view(scratch_))) sorted_.push_back(int32_t(table->size())), table->add(view(scratch_));
    });
    return {table, Packed(view(members_)), Packed(view(sorted_))};
}

// Ends the open branch, and its component if that was the last.
void PlusChecker::close_branch(int32_t gate) {
    Frame &frame = frames_.back();
    path_.undo(frame.trail_size);
    frame.branches.push_back(gate);
    expected_ = frames_.size() == 1 ? Expected::claim : Expected::branch;
    if (frames_.size() == 1 || (frame.decision && frame.branches.size() == 1)) return;
    const bool has_model = gates[size_t(frame.branches[0])].has_model || gates[size_t(gate)].has_model;
    const int32_t closed = named_[frame.name].gate =
        add_gate(frame.decision ? Kind::decision : Kind::kernel, 0, has_model, view(frame.branches), view(frame.pairs));
    frames_.pop_back();
    frames_.back().parts.push_back(closed);
    expected_ = Expected::part;
}

void PlusChecker::close_finished() {
    while (expected_ == Expected::part && frames_.back().parts.size() == frames_.back().size) {
        const Frame &frame = frames_.back();
        int32_t stray = 0;
        for (const Piece &piece : frame.pieces) stray = stray ? stray : piece.least;
        if (stray || frame.has_empty_clause) faults.add({frame.line, "B-3", "branch", std::to_string(stray), no_claim});
        const bool has_model =
            std::all_of(frame.parts.begin(), frame.parts.end(), [&](int32_t g) { return gates[size_t(g)].has_model; });
        if (!has_model && frame.parts.size() > 1) {
            while (!retracted_.empty() && retracted_.back().first >= frame.first_inside) retracted_.pop_back();
            retracted_.emplace_back(frame.first_inside, named_.size());
        }
        const Numbers own{path_.trail.data() + frame.trail_size, path_.trail.data() + path_.trail.size()};
        close_branch(add_gate(Kind::branch, frame.free, has_model, view(frame.parts), own));
    }
}

}  // namespace check
