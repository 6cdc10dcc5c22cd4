// The side conditions of MICE, component by component. checking/plain/mice.py is the readable twin.
#pragma once

#include "check/mice_trace.hpp"

namespace check {

struct Findings {
    std::vector<Fault> faults;
    List unconfirmed;  // claims whose counts are wrong or long; Python does the big arithmetic
};

class MiceChecker {
public:
    MiceChecker(const scan::Rules &rules, Formula formula);
    ~MiceChecker();

    MiceTrace trace;
    std::vector<List> premises;  // by claim

    std::vector<Fault> link();
    // Takes components until none is left. Several threads may do so at once.
    Findings examine();
    double done() const;
    std::vector<std::string_view> operands(int32_t claim) const;
    std::vector<Fault> cycles() const;

    // The clauses of a claim's component under its assumption, and a test of a refutation of them.
    std::vector<List> clauses(int32_t claim) const;
    bool refute(int32_t claim, const std::vector<List> &steps);

private:
    class Examiner;
    std::vector<List> occurrences_;  // the clauses of each literal
    std::atomic<size_t> next_{0};
    std::unique_ptr<Examiner> refuter_;
};

}  // namespace check
