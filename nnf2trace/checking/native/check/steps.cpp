#include "check/steps.hpp"

namespace check {

Problem::Problem(const Formula &formula, const std::optional<List> &given, Referee &referee)
    : n(formula.variables),
      largest(n),
      shown(word_of(n) + 1, given ? 0 : ~Bits(0)),
      referee_(referee),
      hypothesis_(3 * n) {
    shown[0] &= ~bit_of(0);
    for (int32_t v : given.value_or(List())) {
        if (v < 1 || v > n) throw std::invalid_argument("a shown variable is out of range");
        shown[word_of(v)] |= bit_of(v);
    }
    for (int32_t number = 1; number <= formula.size(); number++) {
        const Numbers clause = formula.clauses[size_t(number)];
        clauses_.add(number, {}, clause.begin(), clause.size());
    }
    last_ = last_clause_ = formula.size();
}

List Problem::clause_numbers() const {
    List numbers;
    clauses_.each([&](const Clauses::Record *record) { numbers.push_back(record->number); });
    std::sort(numbers.begin(), numbers.end());
    return numbers;
}

Lists Problem::end_steps() {
    largest = n;
    drop_index();
    lemmas_.each([&](const Clauses::Record *lemma) {
        const Numbers literals = clause(lemma->number);
        if (std::any_of(literals.begin(), literals.end(), [&](int32_t l) { return std::abs(l) > n; }))
            lemmas_.erase(lemma->number);
    });
    Lists proper;
    for (int32_t number : clause_numbers())
        if (const Numbers own = clause(number); !contradiction(own)) proper.add(own);
    return proper;
}

int32_t Problem::next(int32_t number) {
    if (last_ == INT32_MAX) throw std::bad_alloc();
    last_++;
    referee_.require(number == last_, "L-1", last_);
    return last_;
}

// Into `literals_`.
void Problem::read(Numbers literals, int32_t limit) {
    literals_.assign(literals.begin(), literals.end());
    const auto is_undefined = [&](int32_t l) {
        return !referee_.defined(std::abs(l) <= limit, "variable", std::abs(l));
    };
    literals_.erase(std::remove_if(literals_.begin(), literals_.end(), is_undefined), literals_.end());
    if (!hypothesis_.distinct(view(literals_))) make_set(literals_);
}

// A clause of F, into `literals_`.
bool Problem::read_clause(int32_t number) {
    const Clauses::Record *record = clauses_.find(number);
    if (record) literals_.assign(record->begin(), record->end());
    return referee_.require(record, "X-1", number);
}

void Problem::add_lemma(int32_t number) { lemmas_.add(next(number), {}, literals_.data(), literals_.size()); }

void Problem::add_clause(int32_t number) {
    make_set(literals_);
    last_clause_ = next(number);
    clauses_.add(last_clause_, {}, literals_.data(), literals_.size());
    if (is_indexed_)
        for (int32_t l : literals_) holding_[l].push_back(last_clause_);
}

void Problem::erase(int32_t number) {
    clauses_.erase(number);
    if (is_indexed_ && ++erased_ > clauses_.size()) drop_index();
}

void Problem::forget_all_lemmas() {
    lemmas_.clear();
    images_.clear();
}

void Problem::drop_index() {
    release(holding_);
    is_indexed_ = false;
    erased_ = 0;
}

const List &Problem::holding(int32_t literal) {
    if (!std::exchange(is_indexed_, true))
        for (int32_t number : clause_numbers())
            for (int32_t l : clause(number)) holding_[l].push_back(number);
    List &numbers = holding_[literal];
    const auto is_erased = [&](int32_t number) { return !clauses_.find(number); };
    numbers.erase(std::remove_if(numbers.begin(), numbers.end(), is_erased), numbers.end());
    return numbers;
}

void Problem::follows(const List &literals, Numbers hints) {
    const auto lookup = [&](int32_t number) { return clause(number); };
    if (const auto hint = hypothesis_.failing_hint(view(literals), hints, lookup))
        referee_.fail("L-2", *hint ? std::to_string(*hint) : "the end");
}

void Problem::relaxation() {
    forget_all_lemmas();
    largest = 3 * n;
}

void Problem::lemma(int32_t number, Numbers literals, Numbers hints) {
    read(literals, largest);
    follows(literals_, hints);
    add_lemma(number);
}

void Problem::forget_lemmas(Numbers numbers) {
    for (int32_t number : numbers) referee_.require(lemmas_.erase(number), "L-3", number);
}

void Problem::mirror(int32_t number, int32_t original) {
    literals_.clear();
    for (int32_t l : clause(original)) {
        const int32_t untwinned = l > 0 ? l - n : l + n;
        literals_.push_back(std::abs(l) <= n ? twin(l) : std::abs(l) <= 2 * n ? untwinned : l);
    }
    if (literals_.size() <= 32) return add_lemma(number);
    lemmas_.add(next(number), {&*images_.insert(literals_).first}, nullptr, 0);
}

void Problem::link(int32_t number, int32_t literal) {
    literals_.clear();
    if (referee_.defined(std::abs(literal) <= n, "variable", std::abs(literal)))
        literals_ = {-std::abs(literal) - 2 * n, -literal, twin(literal)};
    add_lemma(number);
}

void Problem::addition(int32_t number, Numbers literals, Numbers hints) {
    read(literals, n);
    follows(literals_, hints);
    add_clause(number);
}

void Problem::erasure(int32_t number, Numbers hints) {
    if (!read_clause(number)) return;
    for (int32_t hint : hints) referee_.require(hint != number && !lemmas_.find(hint), "X-2", hint);
    follows(literals_, hints);
    erase(number);
}

void Problem::weakening(Numbers numbers) {
    forget_all_lemmas();
    for (int32_t number : numbers) {
        referee_.spend(4);
        if (referee_.require(clauses_.find(number), "X-1", number)) erase(number);
    }
}

void Problem::rat_addition(int32_t number, int32_t pivot, Numbers others, Numbers groups) {
    resolvent_.assign(others.begin(), others.end());
    resolvent_.push_back(pivot);
    read(view(resolvent_), n);
    rat(pivot, groups);
    add_clause(number);
}

void Problem::rat_erasure(int32_t number, int32_t pivot, Numbers groups) {
    if (!read_clause(number)) return;
    erase(number);
    referee_.require(std::count(literals_.begin(), literals_.end(), pivot), "T-2", pivot);
    rat(pivot, groups);
}

// Of the clause in `literals_`.
void Problem::rat(int32_t pivot, Numbers groups) {
    forget_all_lemmas();
    referee_.require(!is_shown(pivot), "T-1", std::abs(pivot));
    const int32_t *at = groups.begin();
    const auto take_hints = [&] {
        const int32_t *first = ++at;
        at = std::find_if(at, groups.end(), [](int32_t number) { return number < 0; });
        return Numbers{first, at};
    };
    const List &partners = holding(-pivot);
    int32_t previous = 0;
    for (const int32_t &number : groups) {
        const bool starts_group = -number > previous && std::binary_search(partners.begin(), partners.end(), -number);
        if (!referee_.require(number > 0 ? previous : starts_group, "T-4", number)) return;
        previous = std::max(previous, -number);
    }
    for (int32_t partner : partners) {
        resolvent_ = literals_;
        for (int32_t l : clause(partner))
            if (l != -pivot) resolvent_.push_back(l);
        referee_.spend(resolvent_.size());
        if (at != groups.end() && *at == -partner)
            follows(resolvent_, take_hints());
        else
            referee_.require(hypothesis_.is_tautology(view(resolvent_)), "T-3", partner);
    }
}

void Problem::require_definition(int32_t x, int32_t number) {
    for (int32_t l : clause(number)) {
        const int32_t linked = -l - 2 * n;
        const bool is_other_link = linked > 0 && linked != x && is_shown(linked);
        referee_.require(l == -x || l - n == x || is_other_link, "H-4", number);
    }
}

void Problem::require_within(int32_t number, int32_t first, int32_t second) {
    for (int32_t l : clause(number)) referee_.require(l == first || l == second, "H-5", number);
}

void Problem::put(int32_t literal, bool shows) {
    shown_changed = true;
    if (std::abs(literal) <= n && shows != is_shown(literal)) shown[word_of(literal)] ^= bit_of(literal);
}

void Problem::hide_shown(int32_t literal) {
    referee_.require(is_shown(literal), "H-1", std::abs(literal));
    put(literal, false);
}

void Problem::hide(int32_t x, int32_t definition) {
    hide_shown(x);
    require_definition(x, definition);
}

void Problem::show(int32_t x, int32_t definition) {
    referee_.defined(x <= n, "variable", x);
    referee_.require(!is_shown(x), "H-2", x);
    require_definition(x, definition);
    put(x, true);
}

void Problem::hide_unit(int32_t literal, int32_t unit) {
    hide_shown(literal);
    require_within(unit, literal, literal);
}

void Problem::hide_equivalent(int32_t x, int32_t literal, int32_t forth, int32_t back) {
    referee_.require(is_shown(x), "H-1", std::abs(x));
    referee_.require(std::abs(x) != std::abs(literal), "H-6", std::abs(x));
    hide_shown(literal);
    require_within(forth, -x, literal);
    require_within(back, x, -literal);
}

}  // namespace check
