#include "walk/mice.hpp"

namespace search {
namespace {

constexpr size_t many_free = 64;
const Literals nothing;

}  // namespace

Mice::Mice(LineWriter &out, Space &space, Solver &solver, nb::callable digits)
    : out_(out), space_(space), solver_(solver), digits_(std::move(digits)), free_(space.variables + 1) {
    const ClauseTable &clauses = *space.whole().table;
    for (uint32_t id = 1; id <= clauses.size(); id++) out_.line("f", id, clauses[id]);
    for (uint32_t refutation : {both, low, high}) out_.line("xp", refutation, 0);
}

uint32_t Mice::component(uint32_t part) {
    if (part > INT32_MAX / 2) throw std::bad_alloc();
    return 2 * part;
}

std::string Mice::spelled(const Claim &claim) const {
    int overflow;
    const long long small = PyLong_AsLongLongAndOverflow(claim.models.ptr(), &overflow);
    return overflow ? nb::str(digits_(claim.models)).c_str() : std::to_string(small);
}

uint32_t Mice::define(uint32_t name, const Component &component) {
    out_.line("d", name, component.variables, component.clauses);
    return name;
}

uint32_t Mice::name_of(const Frame &frame) {
    return frame.is_root() ? define(new_component(), space_.whole()) : component(frame.name);
}

void Mice::close(Frame &frame, const Claim &claim) {
    out_.line("xf", +both, component(frame.name), variable(frame.decision), 0, 0);
    out_.line("a", component(frame.name), +both, spelled(claim), 0);
}

// Writes the branch's refutation while the solver has it.
void Mice::enter(Frame &frame) {
    frame.note = frame.decision > 0 ? high : low;
    solver_.log.each_used(solver_.step_roots(), [&](const auto &lemma) {
        if (frame.note <= high) {
            frame.note = new_refutation();
            out_.line("xp", frame.note, 0);
        }
        out_.line("xs", frame.note, lemma);
    });
}

// A composition of nothing.
void Mice::empty(Frame &frame) {
    enter(frame);
    const Literal split = frame.decision ? frame.decision : 1;
    compose(name_of(frame), frame, space_.variables ? Literals{split} : nothing, "0");
}

void Mice::leave(const Frame &frame, const Claim &claim) {
    const std::string models = spelled(claim);
    const IndexSet &free = frame.split.free;
    uint32_t rest = 0;
    if (frame.claims.size() == 1 && free.empty())
        rest = component(frame.claims[0].name);
    else if (frame.claims.empty() && free.is_single())
        rest = free_variable(free.first());
    else if (!frame.claims.empty() || !free.empty())
        rest = join(frame.split.parts, frame.claims, free, models);
    if (rest && frame.literals.empty()) return;  // at the root, where the rest is the whole formula
    const uint32_t name = name_of(frame);
    if (rest)
        out_.line("e", name, rest, models, frame.literals);
    else
        out_.line("m", name, 1, frame.literals);
    if (frame.literals.size() > (frame.decision != 0)) compose(name, frame, frame.literals, models);
}

// From the claims on the variables of `split`, down to the decision alone.
void Mice::compose(uint32_t name, const Frame &frame, const Literals &split, std::string_view models) {
    const Span<const Literal> assumed{&frame.decision, &frame.decision + (frame.decision != 0)};
    split_.clear();
    for (Literal l : split) split_.push_back(variable(l));
    out_.line("xf", frame.note, name, split_, assumed);
    out_.line("a", name, frame.note, models, assumed);
}

uint32_t Mice::join(const std::vector<Component> &parts, const std::vector<Claim> &claims, const IndexSet &free,
                    std::string_view models) {
    const Key key = space_.key(parts, free);
    if (const uint32_t *name = joined_.find(key)) return *name;
    std::vector<uint32_t> children;
    for (const Claim &claim : claims) children.push_back(component(claim.name));
    if (free.size() <= many_free) {
        free.each([&](Variable v) { children.push_back(free_variable(v)); });
    } else {  // in blocks first, which other branches are likely to share
        for (IndexSet::Word word : free.words) {
            const IndexSet block{{word}};
            children.push_back(block.is_single() ? free_variable(block.first())
                                                 : join({}, {}, block, std::to_string(uint64_t(1) << block.size())));
        }
    }
    const uint32_t name = define(new_component(), space_.merge(parts, free));
    for (uint32_t child : children) out_.line("jc", child, name, 0);
    out_.line("j", name, models, 0);
    joined_.store(key, name, 0);
    return name;
}

uint32_t Mice::free_variable(Variable v) {
    uint32_t &name = free_[v];
    if (name) return name;
    name = new_component();
    out_.line("d", name, v, 0, 0);
    for (Literal l : {-Literal(v), Literal(v)}) out_.line("m", name, 1, l, 0);
    out_.line("xf", +both, name, v, 0, 0);
    out_.line("a", name, +both, 2, 0);
    return name;
}

}  // namespace search
