// libFuzzer's entry into the native scanner, DAG readers and checkers. scripts/fuzz.py builds and runs it.
// An input is a formula, a line "%", and a proof; for the scanner and the readers it is any text. The formula is a
// list of numbers: its variables, a mask of the hidden ones, and its clauses with a 0 after each.
#include <set>
#include <sstream>

#include "check/clause_store.hpp"
#include "check/mice_plus.hpp"
#include "check/mice_rules.hpp"
#include "dag/diagrams.hpp"
#include "dag/reader.hpp"

using namespace check;

namespace {

const std::map<std::string, scan::Rules> grammars = {
#include "grammars.inc"
};

constexpr int32_t most_variables = 40;

void scanner(std::string_view text) {
    static const std::vector<scan::Scanner> scanners = [] {
        std::vector<scan::Scanner> all;
        for (const auto &[name, rules] : grammars) all.emplace_back(rules);
        return all;
    }();
    volatile int64_t sum = 0;
    for (const scan::Scanner &one : scanners)
        one.scan(text, 1, [&](const scan::Row &row) {
            for (size_t i = 0; i < row.values.size(); i++) {
                for (int32_t n : row.list(i)) sum = sum + n;
                for (char c : row.text(i)) sum = sum + c;
            }
        });
}

struct Refusal {};

void refuse(const char *, int64_t, int64_t, int64_t) { throw Refusal(); }

// It aborts unless the arrays fit together, as the code that reads them trusts.
void require_sound(const dag::Flat &flat) {
    bool sound = !flat.kinds.empty() && flat.literal_starts.size() == flat.children.size() + 1;
    for (size_t node = 0; node < flat.kinds.size(); node++)
        for (int32_t arc = flat.arc_starts[node]; arc < flat.arc_starts[node + 1]; arc++)
            sound &= size_t(flat.children[arc]) < node;
    sound &= std::set(flat.names.begin(), flat.names.end()).size() == flat.names.size();
    if (!sound) std::abort();
}

void dag_reader(const std::string &format, std::string_view text) try {
    const scan::Rules &rules = grammars.at(format);
    if (format == "sdd") {
        dag::SddReader reader(rules, refuse);
        if (!reader.feed(text, 1) && reader.size()) require_sound(reader.flatten());
    } else if (const size_t header_end = text.find(".nodes\n"); format == "dddmp") {
        dag::BddReader reader(rules, refuse, {3, 1, 4, 2, 6, 5});
        if (header_end == text.npos || reader.feed(text.substr(header_end + 7), 1)) return;
        for (int32_t root : {int32_t(reader.size()), -int32_t(reader.size()), -1})
            if (reader.has(root)) require_sound(reader.flatten(root));
    } else {
        dag::Reader reader(format, rules, refuse);
        if (reader.feed(text, 1) || reader.nodes.empty()) return;
        reader.resolve();
        reader.order(uint32_t(reader.nodes.size() - 1));
    }
} catch (const Refusal &) {
}

struct Question {
    Formula formula;
    uint64_t hidden;  // bit v for variable v
};

Question question(std::string_view text) {
    std::istringstream words{std::string(text)};
    uint32_t stated = 0;
    uint64_t hidden = 0;
    words >> stated >> hidden;
    int32_t variables = int32_t(stated % most_variables);
    std::vector<List> clauses(1);
    for (int32_t l; words >> l;) {
        l %= most_variables;
        if (l)
            clauses.back().push_back(l);
        else
            clauses.emplace_back();
        variables = std::max(variables, std::abs(l));
    }
    clauses.pop_back();
    return {Formula(variables, clauses), hidden};
}

uint64_t brute_force(const Question &asked) {
    std::set<uint64_t> projections;
    for (uint64_t row = 0; row < uint64_t(2) << asked.formula.variables; row += 2) {
        const auto is_true = [&](int32_t l) { return (row >> std::abs(l) & 1) == (l > 0); };
        bool is_model = true;
        for (size_t id = 1; id < asked.formula.clauses.size(); id++)
            is_model &= std::any_of(asked.formula.clauses[id].begin(), asked.formula.clauses[id].end(), is_true);
        if (is_model) projections.insert(row & ~asked.hidden);
    }
    return projections.size();
}

// As evaluation.hpp does on Python's numbers. The sanitizers see to it that the program keeps to its stack and slots.
uint64_t bound(const List &program, bool upper) {
    std::vector<uint64_t> stack;
    std::map<int32_t, uint64_t> slots;
    const auto pop = [&] {
        const uint64_t top = stack.back();
        stack.pop_back();
        return top;
    };
    for (const int32_t *at = program.data(); at != program.data() + program.size();) {
        const Gate gate = Gate::read(at);
        uint64_t value = uint64_t(1) << gate.free;
        if (gate.kind == Kind::forget) {
            slots.erase(gate.operand);
            continue;
        }
        if (gate.kind == Kind::branch)
            for (int32_t i = 0; i < gate.operand; i++) value *= pop();
        if (gate.kind == Kind::empty || (gate.kind == Kind::unknown && !upper)) value = 0;
        if (gate.kind == Kind::witnessed && !upper) value = 1;
        if (gate.kind == Kind::decision) value = pop() + pop();
        if (gate.kind == Kind::kernel) value = pop();
        if (gate.kind == Kind::keep) value = slots[gate.operand] = pop();
        if (gate.kind == Kind::reuse) value = slots.at(gate.operand);
        stack.push_back(value);
    }
    return stack.empty() ? 0 : stack.back();
}

// It goes on after faults, as Python does for claims of 0, and further.
void mice(Formula cnf, std::string_view proof) {
    MiceChecker checker(grammars.at("mice"), std::move(cnf));
    checker.trace.parse(proof, 1);
    checker.link();
    for (const Fault &fault : checker.examine().faults)
        if (const int32_t claim = std::get<4>(fault); claim != no_claim) checker.refute(claim, checker.clauses(claim));
    checker.cycles();
    checker.trace.root();
}

// It aborts on bounds that are false, whatever the last line states.
void mice_plus(const Question &asked, std::string_view proof) {
    List shown;
    for (int32_t v = 1; v <= asked.formula.variables; v++)
        if (!(asked.hidden >> v & 1)) shown.push_back(v);
    PlusChecker checker(grammars.at("mice_plus"), asked.formula, shown, true, true);
    List walks[2];
    checker.referee.pause = [&] {
        List &walk = walks[checker.is_relaxed];
        walk.insert(walk.end(), checker.program.begin(), checker.program.end());
        checker.program.clear();
    };
    checker.feed(proof, 1);
    checker.finish();
    checker.referee.pause();
    const uint64_t lower = bound(walks[0], false);
    const uint64_t upper = bound(walks[checker.is_relaxed], true);
    if (!checker.referee.faults.all().empty() || asked.formula.variables > 10) return;
    if (const uint64_t count = brute_force(asked); count < lower || upper < count) std::abort();
}

void cpog(const Formula &cnf, std::string_view proof) {
    static const scan::Scanner lines(grammars.at("cpog"));
    ClauseStore store(cnf.variables, [] {});
    for (int32_t id = 1; id <= cnf.size(); id++)
        store.add(id, {cnf.clauses[size_t(id)].begin(), cnf.clauses[size_t(id)].end()});
    lines.scan(proof, 1, [&](const scan::Row &row) {
        if (row.rule == lines.rule("deletion")) store.remove(row.number(0));
        if (row.rule != lines.rule("addition")) return;
        const List clause(row.list(1).begin(), row.list(1).end());
        store.failing_hint(clause, {row.list(2).begin(), row.list(2).end()});
        store.add(row.number(0), clause);
    });
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const std::string target = std::getenv("FUZZ_TARGET");
    // No spare byte after the last newline, so that a read past it is caught.
    std::vector<char> exact(size + 1, '\n');
    std::copy(data, data + size, exact.begin());
    const std::string_view text(exact.data(), exact.size());
    const size_t cut = text.find("\n%\n");
    if (target == "scanner") {
        scanner(text);
        return 0;
    }
    if (target == "dags") {
        for (const char *format : {"d4", "c2d", "ccdd", "sdd", "dddmp"}) dag_reader(format, text);
        return 0;
    }
    if (cut == text.npos) return -1;
    const Question asked = question(text.substr(0, cut + 1));
    const std::string_view proof = text.substr(cut + 3);
    if (target == "mice") mice(asked.formula, proof);
    if (target == "mice+") mice_plus(asked, proof);
    if (target == "cpog") cpog(asked.formula, proof);
    return 0;
}
