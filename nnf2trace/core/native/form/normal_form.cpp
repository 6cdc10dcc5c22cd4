#include "form/normal_form.hpp"

namespace core {

NormalForm::NormalForm(nanobind::handle flat, Variable variables, bool unfold, Fail fail,
                       const std::function<void()> &tick)
    : kinds_(flat.attr("kinds")),
      arc_starts_(flat.attr("arc_starts")),
      children_(flat.attr("children")),
      literal_starts_(flat.attr("literal_starts")),
      literals_(flat.attr("literals")),
      own_starts_(flat.attr("own_starts")),
      own_(flat.attr("own")),
      variables_(variables),
      unfold_(unfold),
      fail_(std::move(fail)),
      choices_(size()),
      slots_(size()),
      scopes_(1) {
    std::vector<uint32_t> parents(size());
    for (size_t arc = 0; arc < children_.size(); arc++) parents[children_[arc]]++;
    extra_starts_.reserve(size() + 1);
    IndexSet scope;
    for (uint32_t node = 0; node < size(); node++) {
        if (node % 4096 == 0) tick();
        scope.words.clear();
        const Kind kind = kinds_[node];
        shapes_.push_back(kind == Kind::decision     ? disjunction(node, scope)
                          : kind == Kind::decomposed ? conjunction(node, scope)
                          : kind == Kind::kernelized ? kernel(node, scope)
                                                     : Shape::leaf);
        if (extras_.size() > UINT32_MAX) throw std::bad_alloc();
        extra_starts_.push_back(uint32_t(extras_.size()));
        for (int32_t arc = arc_starts_[node]; arc < arc_starts_[node + 1]; arc++)
            if (const int32_t child = children_[arc]; --parents[child] == 0 && slots_[child]) {
                scopes_[slots_[child]] = {};
                vacant_.push_back(slots_[child]);
            }
        if (scope.empty() || shapes_[node] == Shape::dead) continue;  // slot 0 stays empty
        if (vacant_.empty()) {
            vacant_.push_back(uint32_t(scopes_.size()));
            scopes_.emplace_back();
        }
        slots_[node] = vacant_.back();
        vacant_.pop_back();
        scopes_[slots_[node]] = scope;
    }
    slots_ = std::vector<uint32_t>();
    vacant_ = std::vector<uint32_t>();
    scopes_ = std::vector<IndexSet>();
    if (undecided.empty()) return;
    const std::vector<uint32_t> used = uses();
    const auto is_unused = [&](uint32_t node) { return !used[node]; };
    undecided.erase(std::remove_if(undecided.begin(), undecided.end(), is_unused), undecided.end());
}

void NormalForm::add(uint32_t node, Span<const Literal> literals, const char *cause) {
    for (Literal l : literals) {
        if (variable(l) > variables_) fail_("range", node, variable(l));
        if (builder_.add(variable(l))) fail_(cause, node, variable(l));
    }
}

void NormalForm::add_arc(uint32_t node, uint32_t arc) {
    if (const Variable shared = builder_.add(scope_of(children_[arc]))) fail_("shared", node, shared);
    add(node, along(arc), "shared");
}

NormalForm::Shape NormalForm::conjunction(uint32_t node, IndexSet &scope) {
    bool alive = true, has_leaf = false;
    add(node, owned(node), "shared");
    for (int32_t arc = arc_starts_[node]; arc < arc_starts_[node + 1]; arc++) {
        add_arc(node, arc);
        alive &= shapes_[children_[arc]] != Shape::dead;
        has_leaf |= shapes_[children_[arc]] == Shape::leaf;
    }
    builder_.take(scope);
    // Nothing limits how often a node with no variables is shared, so it is never flattened.
    return !alive ? Shape::dead : !scope.empty() ? Shape::inner : has_leaf ? Shape::leaf : Shape::empty;
}

NormalForm::Shape NormalForm::disjunction(uint32_t node, IndexSet &scope) {
    IndexSet &other = second_scope_;
    uint32_t arms[2];
    size_t live = 0;
    for (int32_t arc = arc_starts_[node]; arc < arc_starts_[node + 1]; arc++) {
        if (shapes_[children_[arc]] == Shape::dead) {
            for (Literal l : along(arc))
                if (variable(l) > variables_) fail_("range", node, variable(l));
            continue;
        }
        add_arc(node, arc);
        builder_.take(live ? other : scope);
        arms[live > 0] = arc;
        if (!live++) continue;
        const bool second_is_wider = other.size() > scope.size();
        arms_are_as_wide_ &= other.size() == scope.size();
        if (second_is_wider) std::swap(scope, other);
        choices_[node].widest = arms[second_is_wider];
        builder_.add(scope);
        builder_.add(other, [&](Variable v) { extras_.push_back(v); });
        builder_.take(scope);
    }
    if (live < 2) return !live ? Shape::dead : scope.empty() ? shapes_[children_[arms[0]]] : Shape::inner;
    return live == 2 ? decision(node, arms[0], arms[1]) : no_decision(node);
}

NormalForm::Shape NormalForm::no_decision(uint32_t node) {
    undecided.push_back(node);
    return Shape::decision;
}

NormalForm::Shape NormalForm::decision(uint32_t node, uint32_t first, uint32_t second) {
    const auto one = along(first);
    const auto two = along(second);
    const auto has_factor = [&](uint32_t arc) { return shapes_[children_[arc]] >= Shape::decision; };
    Literal &opposed = choices_[node].first;
    if (one.size() && two.size() && one[0] == -two[0] && (one.size() > 1 || has_factor(first))) {
        opposed = one[0];
    } else {
        auto &[a, b] = terms_;
        flatten_arc(first, a);
        flatten_arc(second, b);
        std::sort(b.literals.begin(), b.literals.end());
        const auto found = std::find_if(a.literals.begin(), a.literals.end(), [&](Literal l) {
            return std::binary_search(b.literals.begin(), b.literals.end(), -l);
        });
        if (found == a.literals.end()) return no_decision(node);
        opposed = *found;
        const auto is_bare = [](const Term &t) {
            return t.literals.size() == 1 && t.factors.empty() && t.leaves.empty();
        };
        if (is_bare(a) && is_bare(b)) return Shape::tautology;
    }
    decisions++;
    return Shape::decision;
}

NormalForm::Shape NormalForm::kernel(uint32_t node, IndexSet &scope) {
    if (arc_starts_[node + 1] - arc_starts_[node] != 1) fail_("core", node, 0);
    const uint32_t core = children_[arc_starts_[node]];
    Literals representatives, replaced;
    for (auto [x, l] : equivalences(node)) {
        representatives.push_back(std::abs(x));
        replaced.push_back(l);
    }
    std::sort(representatives.begin(), representatives.end());
    representatives.erase(std::unique(representatives.begin(), representatives.end()), representatives.end());
    add(node, span(representatives), "prime");
    add(node, span(replaced), "prime");
    for (Literal l : replaced)
        if (scope_of(core).contains(variable(l))) fail_("replaced", node, variable(l));
    builder_.add(scope_of(core));
    builder_.take(scope);
    if (shapes_[core] == Shape::dead || scope.empty()) return shapes_[core];
    return unfold_ || replaced.empty() ? Shape::inner : Shape::kernel;
}

void NormalForm::flatten(uint32_t start, Term &term) {
    for (stack_.assign(1, start); !stack_.empty();) {
        const uint32_t node = stack_.back();
        stack_.pop_back();
        const Shape shape = is_equivalence(node) ? Shape::decision : shapes_[node];
        if (shape >= Shape::decision) term.factors.push_back(node);
        if (shape == Shape::leaf) term.leaves.push_back(node);
        if (shape != Shape::inner) continue;
        if (kinds_[node] == Kind::kernelized)
            for (int32_t at = own_starts_[node + 1]; at > own_starts_[node]; at -= 2) stack_.push_back(size() + at - 2);
        else
            term.literals.insert(term.literals.end(), owned(node).begin(), owned(node).end());
        each_live_arc(node, [&](uint32_t arc) {
            term.literals.insert(term.literals.end(), along(arc).begin(), along(arc).end());
            stack_.push_back(children_[arc]);
        });
    }
}

void NormalForm::flatten_arc(uint32_t arc, Term &term) {
    term.literals.assign(along(arc).begin(), along(arc).end());
    term.factors.clear();
    term.leaves.clear();
    flatten(children_[arc], term);
}

bool NormalForm::root(Term &term) {
    term = {};
    flatten(uint32_t(size() - 1), term);
    return shapes_.back() != Shape::dead;
}

void NormalForm::arm(Factor factor, Literal literal, Term &term) {
    if (is_equivalence(factor)) {
        const Literal *pair = &own_[factor - size()];
        term = {{literal, literal == pair[0] ? pair[1] : -pair[1]}, {}, {}};
        return;
    }
    int skip = literal && literal != choices_[factor].first;
    each_live_arc(factor, [&](uint32_t arc) {
        if (skip-- == 0) flatten_arc(arc, term);
    });
}

Variable NormalForm::seed(Factor factor) const {
    if (is_equivalence(factor)) return variable(own_[factor - size()]);
    return variable(is_kernel(factor) ? owned(factor)[0] : choices_[factor].first);
}

Equivalences NormalForm::equivalences(Factor kernel) const {
    Equivalences pairs;
    for (size_t i = 1; i < owned(kernel).size(); i += 2) pairs.emplace_back(owned(kernel)[i - 1], owned(kernel)[i]);
    return pairs;
}

// Along the widest arm of each decision, so each variable comes up about once.
void NormalForm::scope(Factor factor, std::vector<Variable> &out) {
    if (is_equivalence(factor)) {
        out.insert(out.end(), {seed(factor), variable(own_[factor - size() + 1])});
        return;
    }
    const auto follow = [&](uint32_t arc) {
        for (Literal l : along(arc)) out.push_back(variable(l));
        if (shapes_[children_[arc]] >= Shape::inner) stack_.push_back(children_[arc]);
    };
    for (stack_.assign(1, factor); !stack_.empty();) {
        const uint32_t node = stack_.back();
        stack_.pop_back();
        if (choices_[node].first) {
            out.insert(out.end(), extras_.begin() + extra_starts_[node], extras_.begin() + extra_starts_[node + 1]);
            follow(choices_[node].widest);
        } else {
            for (Literal l : owned(node)) out.push_back(variable(l));
            each_live_arc(node, follow);
        }
    }
}

uint32_t NormalForm::node(Factor factor) const {
    if (!is_equivalence(factor)) return factor;
    const int32_t *const starts = own_starts_.begin();
    return uint32_t(std::upper_bound(starts, starts + size(), int32_t(factor - size())) - starts - 1);
}

std::vector<uint32_t> NormalForm::uses() const {
    std::vector<uint32_t> uses(size());
    uses.back() = 1;
    for (uint32_t node = uint32_t(size()); node--;) {
        const uint32_t times = shapes_[node] == Shape::inner ? uses[node] : uses[node] && shapes_[node] != Shape::dead;
        each_live_arc(node,
                      [&](uint32_t arc) { uses[children_[arc]] = std::min(uses[children_[arc]] + times, 1u << 30); });
    }
    return uses;
}

}  // namespace core
