// A gate under some literals is the gate with their values put in, so that their variables are free in it.
#include <algorithm>
#include <map>
#include <unordered_map>

#include "query/circuit.hpp"

namespace query {
namespace {

bool holds(const Literals &sorted, Literal l) { return std::binary_search(sorted.begin(), sorted.end(), l); }

class Conditioning {
public:
    explicit Conditioning(const Circuit &given) : given_(given) {}

    Circuit run(Literals assumed, const Tick &tick) {
        const Task whole{given_.root, context(assumed)};
        size_t steps = 0;
        for (pending_ = {whole}; !pending_.empty();) {
            if (++steps % (16 * gates_per_tick) == 0) tick();
            const Task task = pending_.back();
            const Gate gate = task.done() < 0 ? make(task) : task.done();
            if (gate < 0) continue;
            task.done() = gate;
            pending_.pop_back();
        }
        out_.root = out_.product(whole.done(), out_.term(assumed, 0));
        return std::move(out_);
    }

private:
    struct Made {
        Gate gate = -1;
    };
    using Context = std::pair<const Literals, std::unordered_map<Gate, Made>>;  // and what it has made of each gate
    struct Task {
        Gate gate;
        Context *context;
        Gate &done() const { return context->second[gate].gate; }
    };

    const Circuit &given_;
    Circuit out_;
    std::map<Literals, Context::second_type> contexts_;
    std::vector<Task> pending_;
    Literals fixed_;

    Context *context(Literals literals) {
        std::sort(literals.begin(), literals.end());
        return &*contexts_.try_emplace(std::move(literals)).first;
    }

    // Negative, here and below, if that has to be made first.
    Gate operand(Task task) {
        const Gate gate = task.done();
        if (gate < 0) pending_.push_back(task);
        return gate;
    }

    Gate make(Task task) {
        const Circuit::Node node = given_.nodes[task.gate];
        if (task.gate == Circuit::no) return Circuit::no;
        if (node.kind == Kind::term) return term(task, node.first);
        if (node.kind == Kind::kernel) return kernel(task, node.first);
        const Gate a = operand({node.first, task.context});
        const Gate b = operand({node.second, task.context});
        return a < 0 || b < 0 ? -1 : node.kind == Kind::sum ? out_.sum(a, b) : out_.product(a, b);
    }

    Gate term(Task task, int32_t free) {
        const Literals &assumed = task.context->first;
        fixed_.clear();
        for (Literal l : given_.literals(task.gate)) {
            if (holds(assumed, -l)) return Circuit::no;
            if (holds(assumed, l))
                free++;
            else
                fixed_.push_back(l);
        }
        return out_.term(fixed_, free);
    }

    // An assumption on a replaced variable passes to its representative, and that fixes all which equal it.
    Gate kernel(Task task, Gate core) {
        const Literals &assumed = task.context->first;
        const Circuit::Span pairs = given_.literals(task.gate);
        const auto sign = [](const Literals &in, Literal l) { return holds(in, l) - holds(in, -l); };
        Literals inner = assumed;
        Literals kept;
        int32_t free = 0;
        fixed_.clear();
        for (const Literal *pair = pairs.begin(); pair != pairs.end(); pair += 2) {
            const int value = sign(assumed, pair[1]);
            if (!value) continue;
            const Literal x = value * pair[0];
            if (holds(inner, -x)) return Circuit::no;
            inner.erase(std::lower_bound(inner.begin(), inner.end(), value * pair[1]));
            if (holds(inner, x)) {
                free++;
            } else {  // x is now free in the core, and that counts for the replaced variable
                inner.insert(std::lower_bound(inner.begin(), inner.end(), x), x);
                fixed_.push_back(x);
            }
        }
        for (const Literal *pair = pairs.begin(); pair != pairs.end(); pair += 2) {
            if (const int value = sign(inner, pair[0]); !value)
                kept.insert(kept.end(), pair, pair + 2);
            else if (!sign(assumed, pair[1]))
                fixed_.push_back(value * pair[1]);
        }
        const Gate made = operand({core, context(std::move(inner))});
        return made < 0 ? -1 : out_.product(out_.kernel(made, kept), out_.term(fixed_, free));
    }
};

}  // namespace

Circuit conditioned(const Circuit &circuit, Literals literals, const Tick &tick) {
    std::sort(literals.begin(), literals.end());
    if (std::any_of(literals.begin(), literals.end(), [&](Literal l) { return holds(literals, -l); })) return {};
    return Conditioning(circuit).run(std::move(literals), tick);
}

}  // namespace query
