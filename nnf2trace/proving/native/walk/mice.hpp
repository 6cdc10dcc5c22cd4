// The claims of a standard MICE trace (Fichte, Hecher and Roland, SAT 2022), with premises first.
#pragma once

#include "search/cache.hpp"
#include "search/line_writer.hpp"
#include "walk/frame.hpp"

namespace search {

class Mice : public Sink {
public:
    // `digits` spells a count of any size.
    Mice(LineWriter &, Space &, Solver &, nb::callable digits);

    // The walk's part n is component 2n. Other components get odd names.
    static uint32_t component(uint32_t part);
    uint32_t new_component() { return component(others_++) + 1; }
    uint32_t new_refutation() { return refutations_++; }

    void decide(const Frame &frame) override { define(component(frame.name), *frame.component); }
    void close(Frame &, const Claim &) override;
    void empty(Frame &) override;
    void enter(Frame &) override;
    void leave(const Frame &, const Claim &) override;

private:
    // Refutations with no steps serve all components, but a component may use each only once.
    enum : uint32_t { both = 1, low, high };

    LineWriter &out_;
    Space &space_;
    Solver &solver_;
    const nb::callable digits_;
    uint32_t others_ = 0;
    uint32_t refutations_ = high + 1;
    Cache<uint32_t> joined_{SIZE_MAX, nullptr};
    std::vector<uint32_t> free_;  // by variable
    std::vector<Variable> split_;

    std::string spelled(const Claim &) const;
    uint32_t define(uint32_t name, const Component &);
    uint32_t name_of(const Frame &);
    void compose(uint32_t name, const Frame &, const Literals &split, std::string_view models);
    uint32_t join(const std::vector<Component> &, const std::vector<Claim> &, const IndexSet &free,
                  std::string_view models);
    uint32_t free_variable(Variable);
};

}  // namespace search
