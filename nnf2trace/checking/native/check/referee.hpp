// Where the checkers that stream report faults, and account for their time.
#pragma once

#include <functional>
#include <utility>

#include "check/basics.hpp"

namespace check {

class Referee {
public:
    Faults faults;
    int64_t line = 0;
    const char *rule = "";
    std::function<void()> pause = [] {};  // the caller's turn, after a fault or a few milliseconds; it may throw

    void fail(Fault fault) {
        faults.add(std::move(fault));
        pause();
    }
    void fail(const char *condition, const std::string &witness) { fail({line, condition, rule, witness, no_claim}); }
    bool require(bool holds, const char *condition, int64_t witness) {
        if (!holds) fail(condition, "", witness);
        return holds;
    }
    bool defined(bool holds, const char *what, int32_t name) {
        if (!holds) fail("undefined", what, name);
        return holds;
    }
    // In units of about one literal looked at.
    void spend(size_t work) {
        work_ += work;
        if (work_ < budget) return;
        work_ = 0;
        pause();
    }

private:
    static constexpr size_t budget = 1 << 20;
    size_t work_ = 0;

    [[gnu::cold, gnu::noinline]] void fail(const char *condition, const char *what, int64_t witness) {
        fail(condition, std::string(what) + " " + std::to_string(witness));
    }
};

}  // namespace check
