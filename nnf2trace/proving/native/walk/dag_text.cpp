#include "walk/dag_text.hpp"

#include <stdexcept>

namespace search {
namespace {

// Keys are sums, so the order of literals and parts does not matter. A role keeps unlike summands apart.
enum class Role : uint64_t { literal = 1, part, high, low, arm, core, replaced };

Key key_of(Role role, uint32_t number) { return spread(uint64_t(role) << 32 | number); }

// As one summand of a larger key.
Key sealed(Key key, Key label) {
    key += label;
    return {spread(key.low).low, spread(key.high).high};
}

Key key_of(const Arm &arm) {
    Key key;
    for (Literal l : arm.literals) key += key_of(Role::literal, uint32_t(l));
    for (Node part : arm.parts) key += key_of(Role::part, part);
    return key;
}

// Drops the parts that are true. False if one is false.
bool simplify(Arm &arm) {
    arm.parts.erase(std::remove(arm.parts.begin(), arm.parts.end(), true_node), arm.parts.end());
    return std::find(arm.parts.begin(), arm.parts.end(), false_node) == arm.parts.end();
}

// A number at the head of a line.
class Label {
public:
    explicit Label(uint32_t n) : size_(size_t(std::to_chars(digits_, std::end(digits_), n).ptr - digits_)) {}
    operator std::string_view() const { return {digits_, size_}; }

private:
    char digits_[10];
    size_t size_;
};

// As in d4's own files, node 1 is a disjunction with one arc, and the root.
class D4 : public DagText {
public:
    D4(LineWriter &out, Variable variables, size_t table_bytes) : DagText(out, variables, table_bytes, 2) {}

    std::string finish(Node root) override {
        arc(1, root == false_node ? declared("f") : listed(root), {});
        return "o 1 0\n";
    }

private:
    Node true_ = 0;
    Arm parts_;

    Node declared(std::string_view letter) {
        const Node node = number();
        out_.line(letter, node, 0);
        return node;
    }

    Node listed(Node node) {
        if (node == true_node && !true_) true_ = declared("t");
        return node == true_node ? true_ : node;
    }

    void arc(Node parent, Node child, const Literals &literals) { out_.line(Label(parent), child, literals); }

    // Where the arc with an arm's literals leads.
    Node below(const Arm &arm) {
        parts_.parts = arm.parts;
        return listed(conjunction(parts_));
    }

    Node write_conjunction(Arm &arm) override {
        if (arm.literals.empty()) {
            const Node node = declared("a");
            for (Node part : arm.parts) arc(node, part, {});
            return node;
        }
        const Node child = below(arm);
        const Node node = declared("o");
        arc(node, child, arm.literals);
        return node;
    }

    Node write_disjunction(Literal, Span<Arm> arms) override {
        std::vector<Node> children;
        for (const Arm &arm : arms) children.push_back(below(arm));
        const Node node = declared("o");
        for (size_t i = 0; i < arms.size(); i++) arc(node, children[i], arms[i].literals);
        return node;
    }
};

class C2d : public DagText {
public:
    C2d(LineWriter &out, Variable variables, size_t table_bytes)
        : DagText(out, variables, table_bytes, 0), leaves_(variables) {}

    std::string finish(Node root) override {
        if (root == false_node)
            listed("O 0", {});
        else if (root == true_node)
            listed("A", {});
        else if (root + 1 != next_)
            listed("A", {root});
        return "nnf " + std::to_string(next_) + " " + std::to_string(edges_) + " " + std::to_string(variables_) + "\n";
    }

private:
    ByLiteral<Node> leaves_;  // each plus 1, or 0 until it is needed
    uint64_t edges_ = 0;
    std::vector<Node> children_;

    Node listed(std::string_view head, const std::vector<Node> &children) {
        out_.text(head);
        out_.number(int64_t(children.size()));
        for (Node child : children) out_.number(child);
        out_.text("\n");
        edges_ += children.size();
        return number();
    }

    Node leaf(Literal l) {
        if (!leaves_[l]) {
            out_.line("L", l);
            leaves_[l] = number() + 1;
        }
        return leaves_[l] - 1;
    }

    Node write_conjunction(Arm &arm) override {
        children_.clear();
        for (Literal l : arm.literals) children_.push_back(leaf(l));
        children_.insert(children_.end(), arm.parts.begin(), arm.parts.end());
        return children_.size() == 1 ? children_[0] : listed("A", children_);
    }

    Node write_disjunction(Literal x, Span<Arm> arms) override {
        std::vector<Node> children;
        for (Arm &arm : arms) {
            const Node child = conjunction(arm);
            children.push_back(child == true_node ? listed("A", {}) : child);
        }
        return listed("O " + std::to_string(x), children);
    }
};

// Nodes 0 and 1 are the constants, and 2v and 2v+1 the literals -v and v.
class Ccdd : public DagText {
public:
    Ccdd(LineWriter &out, Variable variables, size_t table_bytes) : DagText(out, variables, table_bytes, 0) {
        listed("F", 0);
        listed("T", 0);
        for (Variable x = 1; x <= variables; x++) {
            listed(Label(x), 1, 0, 0);
            listed(Label(x), 0, 1, 0);
        }
    }

    // The last node is the root. For a constant or a literal Panini adds none, and leaves the reader to guess.
    std::string finish(Node root) override {
        if (root >= true_node)
            listed(root == true_node ? "T" : "F", 0);
        else if (root + 1 != next_ || root <= leaf(Literal(variables_)))
            listed("D", root, 0);
        return "Maximum variable: " + std::to_string(variables_) + "\nNumber of nodes: " + std::to_string(next_) + "\n";
    }

private:
    std::vector<Node> children_;

    static Node leaf(Literal l) { return 2 * variable(l) + (l > 0); }
    static Node in_file(Node node) { return node == true_node ? 1 : node; }

    template <class... Items>
    Node listed(std::string_view head, const Items &...items) {
        out_.text(Label(next_));
        out_.text(":\t");
        out_.line(head, items...);
        return number();
    }

    Node write_conjunction(Arm &arm) override {
        children_.clear();
        for (Literal l : arm.literals) children_.push_back(leaf(l));
        children_.insert(children_.end(), arm.parts.begin(), arm.parts.end());
        std::sort(children_.begin(), children_.end());
        return children_.size() == 1 ? children_[0] : listed("D", children_);
    }

    Node write_decision(Literal x, Arm &high, Arm &low) override {
        const Node if_false = in_file(conjunction(low));
        const Node if_true = in_file(conjunction(high));
        return listed(Label(Variable(x)), if_false, if_true, 0);
    }

    Node write_kernel(Node core, const Equivalences &equivalences) override {
        std::vector<Node> children;
        for (auto [x, l] : equivalences) {
            Arm high{{l}, {}}, low{{-l}, {}};
            children.push_back(decision(x, high, low));
        }
        return listed("K", in_file(core), children);
    }
};

}  // namespace

std::unique_ptr<DagText> DagText::of(const std::string &format, LineWriter &out, Variable variables,
                                     size_t table_bytes) {
    if (format == "d4") return std::make_unique<D4>(out, variables, table_bytes);
    if (format == "c2d") return std::make_unique<C2d>(out, variables, table_bytes);
    if (format == "ccdd") return std::make_unique<Ccdd>(out, variables, table_bytes);
    throw std::invalid_argument("no DAG is written in the format " + format);
}

Node DagText::number() {
    if (next_ == INT32_MAX) throw std::bad_alloc();
    return next_++;
}

template <class Write>
Node DagText::shared(Key key, Write write) {
    if (const Node *known = table_.find(key)) return *known - 1;
    const Node node = write();
    table_.store(key, node + 1, 0);
    return node;
}

Node DagText::conjunction(Arm &arm) {
    if (!simplify(arm)) return false_node;
    if (arm.literals.empty() && arm.parts.size() < 2) return arm.parts.empty() ? true_node : arm.parts[0];
    return shared(key_of(arm), [&] { return write_conjunction(arm); });
}

Node DagText::decision(Literal x, Arm &high, Arm &low) {
    if (x < 0) return decision(-x, low, high);
    const bool may_be_true = simplify(high);
    if (!simplify(low) || !may_be_true) {
        Arm &only = may_be_true ? high : low;
        only.literals.insert(only.literals.begin(), may_be_true ? x : -x);
        return conjunction(only);
    }
    Key key = sealed(key_of(high), key_of(Role::high, Variable(x)));
    key += sealed(key_of(low), key_of(Role::low, Variable(x)));
    return shared(key, [&] { return write_decision(x, high, low); });
}

Node DagText::disjunction(std::vector<Arm> &arms) {
    Key key;
    for (Arm &arm : arms) {
        if (!simplify(arm)) throw std::invalid_argument("an arm is false");
        key += sealed(key_of(arm), key_of(Role::arm, 0));
    }
    return shared(key, [&] { return write_disjunction(0, {arms.data(), arms.data() + arms.size()}); });
}

Node DagText::kernel(Node core, const Equivalences &equivalences) {
    if (core == false_node || equivalences.empty()) return core;
    Key key = key_of(Role::core, core);
    for (auto [x, l] : equivalences)
        key += sealed(key_of(Role::literal, uint32_t(x)), key_of(Role::replaced, uint32_t(l)));
    return shared(key, [&] { return write_kernel(core, equivalences); });
}

Node DagText::write_decision(Literal x, Arm &high, Arm &low) {
    high.literals.insert(high.literals.begin(), x);
    low.literals.insert(low.literals.begin(), -x);
    Arm arms[] = {std::move(high), std::move(low)};
    return write_disjunction(x, {arms, arms + 2});
}

Node DagText::write_disjunction(Literal, Span<Arm>) { throw std::invalid_argument("a CCDD has only decisions"); }

Node DagText::write_kernel(Node, const Equivalences &) { throw std::invalid_argument("only a CCDD has kernels"); }

}  // namespace search
