// libFuzzer's entry into the native scanner and checkers. scripts/fuzz.py builds and runs it.
// An input is a DIMACS file, a line "%", and a proof; for the scanner it is any text.
#include "check/clause_store.hpp"
#include "check/mice_plus.hpp"
#include "check/mice_rules.hpp"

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

Formula formula(std::string_view text) {
    static const scan::Scanner dimacs(grammars.at("dimacs"));
    std::vector<List> clauses(1);
    int32_t variables = 0;
    const auto add = [&](int32_t l) {
        if (l % most_variables)
            clauses.back().push_back(l % most_variables);
        else
            clauses.emplace_back();
        variables = std::max(variables, std::abs(l % most_variables));
    };
    dimacs.scan(text, 1, [&](const scan::Row &row) {
        if (row.rule == dimacs.rule("header")) variables = std::max(variables, row.text(0)[0] - '0');
        if (row.rule != dimacs.rule("clauses")) return;
        add(row.number(0));
        for (int32_t l : row.list(1)) add(l);
    });
    clauses.pop_back();
    return {variables, clauses};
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

void mice_plus(Formula cnf, std::string_view proof) {
    PlusChecker checker(grammars.at("mice_plus"), std::move(cnf));
    checker.feed(proof, 1);
    checker.finish();
}

void cpog(const Formula &cnf, std::string_view proof) {
    static const scan::Scanner lines(grammars.at("cpog"));
    ClauseStore store(cnf.variables);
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
    if (target == "scanner") return scanner(text), 0;
    if (cut == text.npos) return -1;
    const Formula cnf = formula(text.substr(0, cut + 1));
    const std::string_view proof = text.substr(cut + 3);
    if (target == "mice") mice(cnf, proof);
    if (target == "mice+") mice_plus(cnf, proof);
    if (target == "cpog") cpog(cnf, proof);
    return 0;
}
