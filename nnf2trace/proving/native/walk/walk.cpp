#include "walk/walk.hpp"

namespace search {
namespace {

constexpr uint64_t effort_per_tick = 1 << 14, effort_per_step = 20;
constexpr int64_t conflicts_for_a_witness = 100;
// A parent may come up again with another component, so spent claims wait a while, and small DAGs lose none.
constexpr size_t most_spent_bytes = 16 << 20;
const Advice no_advice;

// Advice is part of the key: a second node that comes to a proved component may still be wrong.
Key key_of(const Component &component, const Advice &advice) {
    Key key = component.key;
    for (Factor factor : advice) key += spread(key.low + factor);
    return key;
}

const Advice &advice_for(const Frame &frame, size_t part) {
    return frame.advices.empty() ? no_advice : frame.advices[part];
}

}  // namespace

Walk::Walk(Space &space, Solver &solver, Guide &guide, Sink &sink, Arithmetic &arithmetic, size_t cache_bytes,
           Tick tick)
    : space_(space),
      solver_(solver),
      guide_(guide),
      sink_(sink),
      arithmetic_(arithmetic),
      tick_(std::move(tick)),
      cache_(cache_bytes, [&sink](const Claim &claim) { sink.forget(claim.name); }) {}

void Walk::start() { begin_branch(add_frame(space_.whole(), no_advice, {}, 0), 0); }

void Walk::start(const Component &component) {
    given_ = component;
    solver_depth_ = solver_.depth();
    visit(given_, no_advice);
}

Claim Walk::resume(uint64_t allowed) {
    for (const uint64_t limit = effort() + allowed; depth_ && effort() <= limit; space_.effort += effort_per_step) {
        if (effort() >= next_tick_) {
            next_tick_ = effort() + effort_per_tick;
            winding_up_ = tick_();
            sink_.tidy();
        }
        Frame &frame = frames_[depth_ - 1];
        if (frame.state == Frame::State::solving)
            enter(frame);
        else if (const size_t next = frame.claims.size(); next < frame.split.parts.size())
            visit(frame.split.parts[next], advice_for(frame, next));
        else
            leave(frame);
    }
    return std::exchange(result_, {});
}

Claim Walk::so_far() {
    Claim inner;
    for (size_t i = depth_; i--;) {
        const Frame &frame = frames_[i];
        Claim claim = arithmetic_.zero();
        if (frame.state == Frame::State::open) {
            std::vector<Claim> parts = frame.claims;
            if (inner) parts.push_back(inner);
            Literals literals = frame.literals;
            for (size_t next = parts.size(); next < frame.split.parts.size(); next++)
                frame.split.parts[next].variables.each([&](Variable v) { literals.push_back(solver_.in_model(v)); });
            claim = arithmetic_.branch(literals, space_.shown(frame.split.free), parts);
        }
        inner = frame.first ? arithmetic_.sum(frame.first, claim) : claim;
    }
    return inner ? inner : arithmetic_.zero();
}

void Walk::dive(const Literals &heavy, uint64_t effort) {
    cheap_ = effort;
    heavy_.assign(space_.variables + 1, 0);
    for (Literal l : heavy) {
        heavy_.at(variable(l)) = l;
        solver_.prefer(l);
    }
    for (size_t i = 0; i < depth_ && !astray_; i++)
        if (const Literal l = frames_[i].decision; l && heavy_[variable(l)] == -l) astray_ = frames_[i].name;
}

bool Walk::skips_second_branch(const Frame &frame) const {
    return effort() - frame.began > cheap_ && frame.name != astray_ && frame.first.has_model();
}

void Walk::abandon() {
    while (depth_ && solver_.depth() > solver_depth_) solver_.pop();
    depth_ = 0;
}

Frame &Walk::add_frame(const Component &component, const Advice &advice, Key key, uint32_t name) {
    if (depth_ == frames_.size()) frames_.emplace_back();
    Frame &frame = frames_[depth_++];
    frame.component = &component;
    frame.advice = &advice;
    frame.key = key;
    frame.name = name;
    frame.began = effort();
    frame.equivalences.clear();
    frame.core.table = nullptr;
    frame.first = {};
    frame.state = Frame::State::solving;
    return frame;
}

void Walk::visit(const Component &component, const Advice &advice) {
    const Key key = key_of(component, advice);
    const bool is_skipped = depth_ && frames_[depth_ - 1].is_skipped;
    if (const Claim *known = cache_.find(key)) {
        const bool was_skipped = !heavy_.empty() && !known->has_model();
        if (!is_retracted(known->name) && (is_skipped || !was_skipped)) {
            sink_.reuse(known->name);
            return hand_up(*known, component, advice, key);
        }
        cache_.erase(key);
    }
    names_ = std::max(names_ + 1, 1u);  // they wrap only in a search that writes no proof
    Frame &frame = add_frame(component, advice, key, names_);
    switch (winding_up_ || is_skipped ? Move::leave_unknown : guide_.choose(frame)) {
        case Move::decide:
            decisions++;
            if (!heavy_.empty() && heavy_[variable(frame.decision)] == -frame.decision) frame.decision *= -1;
            sink_.decide(frame);
            return begin_branch(frame, frame.decision);
        case Move::kernelize:
            return kernelize(frame);
        case Move::witness:
            return witness(frame);
        case Move::leave_unknown:
            // A model of one part alone would spoil the solver's, which a dive still needs.
            return leave_unknown(frame, winding_up_ && !is_skipped);
        case Move::solved:
            return close(frame, std::move(frame.first));
    }
}

void Walk::kernelize(Frame &frame) {
    begin_branch(frame, 0);
    for (auto [x, l] : frame.equivalences)
        for (const Literals &clause : {Literals{-x, l}, Literals{x, -l}}) {
            entail(*frame.component, clause);
            solver_.pin();
            sink_.equate(clause);
        }
    sink_.kernelize(frame);
    frame.core = space_.substitute(*frame.component, frame.equivalences);
}

void Walk::witness(Frame &frame) {
    const Component &component = *frame.component;
    if (!space_.is_model(component, frame.literals)) {
        for (Literal l : frame.literals) solver_.prefer(l);
        Outcome outcome;
        while ((outcome = solver_.derive({}, component, conflicts_per_slice)) == Outcome::undecided)
            if ((winding_up_ = tick_())) return leave_unknown(frame, false);
        if (outcome == Outcome::proved) throw Mismatch{{}, false};
        frame.literals = solver_.model(component);
    }
    sink_.witness(frame);
    close(frame, arithmetic_.branch({}, {}, {}));
}

void Walk::leave_unknown(Frame &frame, bool seek_model) {
    const Component &component = *frame.component;
    Literals model;
    if (seek_model && solver_.derive({}, component, conflicts_for_a_witness) == Outcome::satisfiable)
        model = solver_.model(component);
    sink_.unknown(component, model);
    close(frame, arithmetic_.unknown(space_.shown(component.variables).size(), !model.empty()));
}

void Walk::close(Frame &frame, Claim claim) {
    claim.name = frame.name;
    claim.note = frame.note;
    const uint32_t bytes = arithmetic_.bytes(claim);
    space_.effort += bytes / 8;
    cache_.store(frame.key, claim, bytes + sink_.bytes(*frame.component));
    depth_--;
    hand_up(std::move(claim), *frame.component, *frame.advice, frame.key);
}

void Walk::hand_up(Claim claim, const Component &component, const Advice &advice, Key key) {
    if (depth_)
        frames_[depth_ - 1].claims.push_back(std::move(claim));
    else
        result_ = std::move(claim);
    if (advice.empty() || !guide_.is_last_use(advice)) return;
    spent_bytes_ += spent_.emplace_back(key, 128 + sink_.bytes(component)).second;
    for (; spent_bytes_ > most_spent_bytes; spent_.pop_front()) {
        cache_.erase(spent_.front().first);
        spent_bytes_ -= spent_.front().second;
    }
}

void Walk::begin_branch(Frame &frame, Literal decision) {
    frame.state = Frame::State::solving;
    frame.decision = decision;
    frame.is_skipped = frame.first && skips_second_branch(frame);
    frame.claims.clear();
    frame.advices.clear();
    if (frame.is_root()) return;
    solver_.push(decision);
    guide_.push(frame);
}

void Walk::enter(Frame &frame) {
    const Entry said = guide_.enter(frame, winding_up_ || frame.is_skipped);
    if (said == Entry::undecided) return;
    if (said == Entry::open && imply(frame.subject(), frame.literals)) {
        frame.state = Frame::State::open;
        frame.first_inside = names_ + 1;
        guide_.split(frame);
        for (size_t i = 0; i < frame.split.parts.size(); i++)
            cache_.prefetch(key_of(frame.split.parts[i], advice_for(frame, i)));
        sink_.enter(frame);
        solver_.settle(frame.literals);
        return;
    }
    if (said == Entry::open && guide_.is_sure(frame)) throw Mismatch{frame.literals, false};
    entail(frame.subject(), {});
    frame.state = Frame::State::empty;
    frame.split.parts.clear();
    sink_.empty(frame);
}

void Walk::leave(Frame &frame) {
    const bool is_open = frame.state == Frame::State::open;
    Claim claim =
        is_open ? arithmetic_.branch(frame.literals, space_.shown(frame.split.free), frame.claims) : arithmetic_.zero();
    if (is_open) sink_.leave(frame, claim);
    // Lemmas follow from the formula, and so hold in a part only if the others have models.
    if (frame.claims.size() > 1 && !claim.has_model()) {
        while (!retracted_.empty() && retracted_.back().first >= frame.first_inside) retracted_.pop_back();
        retracted_.emplace_back(frame.first_inside, names_ + 1);
    }
    guide_.pop(frame);
    if (frame.is_root()) {
        depth_ = 0;
        result_ = std::move(claim);
        return;
    }
    solver_.pop();
    if (frame.decision && !frame.first) {
        frame.first = std::move(claim);
        return begin_branch(frame, -frame.decision);
    }
    if (frame.decision) claim = arithmetic_.sum(frame.first, claim);
    frame.claims.clear();
    frame.first = {};
    sink_.close(frame, claim);
    close(frame, std::move(claim));
}

bool Walk::is_retracted(uint32_t name) const {
    const auto range =
        std::partition_point(retracted_.begin(), retracted_.end(), [&](auto r) { return r.second <= name; });
    return range != retracted_.end() && range->first <= name;
}

// Sees a derivation through that has run out of patience, and objects if it has found a model.
void Walk::settle(Outcome outcome, const Component &component, const Literals &clause) {
    if (outcome == Outcome::undecided) {
        help(component, clause);
        outcome = solver_.derive(clause, component, INT64_MAX);
    }
    if (outcome != Outcome::proved) throw Mismatch{solver_.model(component), true};
}

// The clause holds in every model of the branch.
void Walk::entail(const Component &component, const Literals &clause) {
    settle(solver_.derive(clause, component, patience), component, clause);
}

// The literals hold in every model of the branch. False if it turns out to have none.
bool Walk::imply(const Component &component, const Literals &literals) {
    for (Outcome outcome; (outcome = solver_.imply(literals, component, patience)) != Outcome::proved;)
        settle(outcome, component, {solver_.unproved()});
    return !solver_.inconsistent();
}

}  // namespace search
