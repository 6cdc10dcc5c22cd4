// Writes a DAG that is in memory, as core/dags/builder.py makes them.
#pragma once

#include "basics/buffer.hpp"
#include "basics/kind.hpp"
#include "walk/dag_text.hpp"

namespace search {

class FlatText {
public:
    // `flat` is a FlatDag.
    FlatText(nanobind::handle flat, DagText &text)
        : kinds_(flat.attr("kinds")),
          arc_starts_(flat.attr("arc_starts")),
          children_(flat.attr("children")),
          literal_starts_(flat.attr("literal_starts")),
          literals_(flat.attr("literals")),
          own_starts_(flat.attr("own_starts")),
          own_(flat.attr("own")),
          text_(text) {}

    // Returns the root.
    Node write(const std::function<void()> &tick) {
        for (size_t at = 0; at < kinds_.size(); at++) {
            if (at % 4096 == 0) tick();
            nodes_.push_back(kinds_[at] == Kind::decision     ? disjunction(at)
                             : kinds_[at] == Kind::kernelized ? kernel(at)
                                                              : conjunction(at));
        }
        return nodes_.back();
    }

private:
    const Buffer<Kind> kinds_;
    const Buffer<int32_t> arc_starts_, children_, literal_starts_, literals_, own_starts_, own_;
    DagText &text_;
    std::vector<Node> nodes_;  // by position

    void add(int32_t arc, Arm &arm) const {
        arm.literals.insert(arm.literals.end(), literals_.begin() + literal_starts_[arc],
                            literals_.begin() + literal_starts_[arc + 1]);
        arm.parts.push_back(nodes_[children_[arc]]);
    }

    Node conjunction(size_t at) {
        Arm all;
        for (int32_t arc = arc_starts_[at]; arc < arc_starts_[at + 1]; arc++) add(arc, all);
        return text_.conjunction(all);
    }

    Node kernel(size_t at) {
        Equivalences equivalences;
        for (int32_t i = own_starts_[at]; i < own_starts_[at + 1]; i += 2)
            equivalences.emplace_back(own_[i], own_[i + 1]);
        return text_.kernel(conjunction(at), equivalences);
    }

    Node disjunction(size_t at) {
        const int32_t arcs = arc_starts_[at + 1] - arc_starts_[at];
        if (arcs < 2) return arcs ? conjunction(at) : false_node;
        std::vector<Arm> arms(arcs);
        for (int32_t i = 0; i < arcs; i++) add(arc_starts_[at] + i, arms[i]);
        const Literal x = arcs == 2 ? take_opposed(arms[0].literals, arms[1].literals) : 0;
        return x ? text_.decision(x, arms[0], arms[1]) : text_.disjunction(arms);
    }

    // Takes a literal from the first list and its negation from the second. 0 if there is none.
    static Literal take_opposed(Literals &these, Literals &those) {
        Literals sorted = those;
        std::sort(sorted.begin(), sorted.end());
        const auto found = std::find_if(these.begin(), these.end(), [&](Literal l) {
            return std::binary_search(sorted.begin(), sorted.end(), -l);
        });
        if (found == these.end()) return 0;
        const Literal x = *found;
        these.erase(found);
        those.erase(std::find(those.begin(), those.end(), -x));
        return x;
    }
};

}  // namespace search
