// What a mice+ trace computes, as a program for a stack machine. evaluation.hpp runs it.
#pragma once

#include "check/basics.hpp"

namespace check {

// As in checking/gates.py. The last three move values to and from the slots of named parts.
enum class Kind : int32_t { empty, branch, decision, kernel, unknown, witnessed, keep, reuse, forget };

struct Gate {
    Kind kind;
    int32_t operand = 0;  // how many values a branch takes off the stack, or a slot
    Numbers literals{};   // those of a branch, the pairs of a kernel, or the witness of a leaf
    int32_t free = 0;     // how many shown variables are free in a branch, or are in a leaf
    Numbers listed{};     // those variables, if there are weights

    void write(List &program) const {
        program.insert(program.end(), {int32_t(kind), operand, free, int32_t(literals.size()), int32_t(listed.size())});
        program.insert(program.end(), literals.begin(), literals.end());
        program.insert(program.end(), listed.begin(), listed.end());
    }

    static Gate read(const int32_t *&at) {
        const Numbers literals{at + 5, at + 5 + at[3]};
        const Gate gate{Kind(at[0]), at[1], literals, at[2], {literals.end(), literals.end() + at[4]}};
        at = gate.listed.end();
        return gate;
    }
};

// Replaces a stack's items from there on by their product. In pairs, since a running product is quadratic.
template <class Item, class Times>
void multiply_from(std::vector<Item> &stack, size_t from, const Item &one, Times times) {
    if (stack.size() == from) stack.push_back(one);
    while (stack.size() > from + 1) {
        size_t out = from;
        for (size_t i = from; i < stack.size(); i += 2)
            stack[out++] = i + 1 < stack.size() ? times(stack[i], stack[i + 1]) : stack[i];
        stack.resize(out);
    }
}

}  // namespace check
