"""Small random models, as texts and as plain evaluators that share no code with the readers or the encoder."""

import io
from fractions import Fraction
from itertools import product
from math import prod
from random import Random
from xml.sax.saxutils import escape, quoteattr

MEANINGS = {
    "and": all,
    "or": any,
    "nand": lambda xs: not all(xs),
    "nor": lambda xs: not any(xs),
    "xor": lambda xs: sum(xs) % 2 == 1,
    "iff": lambda xs: xs[0] if len(xs) == 1 else MEANINGS["iff"]([xs[0] == xs[1], *xs[2:]]),
    "not": lambda xs: not xs[0],
    "imply": lambda xs: xs[1] or not xs[0],
}


def file(text):
    return io.BytesIO(text.encode())


def subsets(names):
    for bits in product([False, True], repeat=len(names)):
        yield frozenset(name for name, bit in zip(names, bits, strict=True) if bit)


def true_names(literals, names):
    return frozenset(names[x] for x in literals if x > 0)


def tree_text(formula, events, more=""):
    """A fault tree with one gate. `events` has the probability of each, as a number or as XML."""
    values = {name: p if str(p).startswith("<") else f'<float value="{p}"/>' for name, p in events.items()}
    lines = [
        f'<define-basic-event name="{name}">{value}</define-basic-event>' for name, value in values.items()
    ]
    gate = f'<define-gate name="top">{formula}</define-gate>'
    return "\n".join(
        ['<opsa-mef><define-fault-tree name="t">', gate, *lines, more, "</define-fault-tree></opsa-mef>"]
    )


def mentions(names):
    return "".join(f'<event name="{name}"/>' for name in names)


class RandomTree:
    """A formula is a name, a truth value, or (tag, least, most, arguments). The top is the last gate."""

    def __init__(self, seed):
        self.random = random = Random(seed)
        chances = ["0", "1", "0.5", "0.125", "1e-3", "0.3", "0.99", "0.7"]
        self.events = {f"e{i}": random.choice(chances) for i in range(random.randint(1, 7))}
        self.houses = {f"h{i}": random.random() < 0.5 for i in range(random.randrange(2))}
        self.gates = {}
        for i in range(random.randint(1, 8)):
            self.gates[f"g{i}"] = self._formula(2)
        self.top = list(self.gates)[-1]

    def _formula(self, depth):
        random = self.random
        if random.random() < (0.05, 0.7, 1)[2 - depth]:
            names = [*self.events, *self.events, *self.houses, *self.gates, *self.gates]
            return random.choice(names) if random.random() < 0.97 else random.random() < 0.5
        tag = random.choice([*MEANINGS, "and", "or", "and", "or", "atleast", "cardinality"])
        size = {"not": 1, "imply": 2}.get(tag, random.randint(1, 5))
        least = random.randint(0, size)
        most = size if tag == "atleast" else random.randint(least, size + 1)
        return tag, least, most, [self._formula(depth - 1) for _ in range(size)]

    def _xml(self, formula):
        if isinstance(formula, bool):
            return f'<constant value="{str(formula).lower()}"/>'
        if isinstance(formula, str):
            tag = self.random.choice(
                ["event", {"e": "basic-event", "h": "house-event", "g": "gate"}[formula[0]]]
            )
            return f'<{tag} name="{formula}"/>'
        tag, least, most, arguments = formula
        limits = {"atleast": f' min="{least}"', "cardinality": f' min="{least}" max="{most}"'}.get(tag, "")
        return f"<{tag}{limits}>{''.join(map(self._xml, arguments))}</{tag}>"

    def text(self):
        parts = [("gate", name, self._xml(formula)) for name, formula in self.gates.items()]
        parts += [("house-event", name, self._xml(value)) for name, value in self.houses.items()]
        parts += [("basic-event", name, f'<float value="{p}"/>') for name, p in self.events.items()]
        lines = [f'<define-{kind} name="{name}">{body}</define-{kind}>' for kind, name, body in parts]
        self.random.shuffle(lines)
        return "\n".join(
            ['<opsa-mef><define-fault-tree name="t">', *lines, "</define-fault-tree></opsa-mef>"]
        )

    def fails(self, state):
        values = {name: name in state for name in self.events} | self.houses

        def value(formula):
            if not isinstance(formula, tuple):
                return values.get(formula, formula)
            tag, least, most, arguments = formula
            xs = list(map(value, arguments))
            return MEANINGS[tag](xs) if tag in MEANINGS else least <= sum(xs) <= most

        for name, formula in self.gates.items():
            values[name] = value(formula)
        return values[self.top]

    def probability(self, **settings):
        chances = {name: Fraction(p) for name, p in (self.events | settings).items()}
        failing = filter(self.fails, subsets(list(self.events)))
        return sum(prod(p if name in state else 1 - p for name, p in chances.items()) for state in failing)


class RandomFeatures:
    """With `for_xml`, it keeps to what FeatureIDE can say. A constraint is a name, or (tag, arguments)."""

    def __init__(self, seed, *, for_xml):
        self.random = random = Random(seed)
        self.names = [random.choice(["F{}", "f {}", "É&<{}>"]).format(i) for i in range(random.randint(1, 9))]
        self.abstract = {name for name in self.names if random.random() < 0.3}
        self.groups = {name: [] for name in self.names}  # each is (kind, members)
        kinds = ["mandatory", "optional", "optional", "or", "alternative"]
        for place, name in enumerate(self.names[1:], 1):
            groups = self.groups[self.names[random.randrange(place) // 2]]
            is_closed = for_xml and groups and groups[0][0] in ("or", "alternative")
            if not is_closed and (not groups or random.random() < 0.3):
                least = random.randrange(3)
                ranges = [] if for_xml else [(least, least), (least, least + 1), (least, "*")]
                groups.append((random.choice(kinds[:3] if for_xml and groups else kinds + ranges), []))
            groups[-1][1].append(name)
        self.tags = ["and", "or", "or", "not", "imply", "imply", "iff", *["atmost1"] * for_xml]
        self.constraints = [self._constraint(3) for _ in range(random.randrange(3))]

    def _constraint(self, depth):
        if not depth or self.random.random() < 0.25:
            return self.random.choice(self.names)
        tag = self.random.choice(self.tags)
        size = {"not": 1, "imply": 2, "iff": 2}.get(tag, self.random.randint(2, 3))
        return tag, [self._constraint(depth - 1) for _ in range(size)]

    def uvl(self):
        signs = {"iff": "<=>", "imply": "=>", "or": "|", "and": "&", "not": "!"}  # the loosest first

        def written(constraint, loosest=0):
            if isinstance(constraint, str):
                return constraint if constraint.isalnum() else f'"{constraint}"'
            tag, arguments = constraint
            rank = list(signs).index(tag)
            text = f" {signs[tag]} ".join(written(x, rank + (tag != "not")) for x in arguments)
            return f"!{text}" if tag == "not" else text if rank >= loosest else f"({text})"

        def lines(name, margin):
            yield margin + written(name) + " {abstract}" * (name in self.abstract)
            for kind, members in self.groups[name]:
                yield f"{margin}\t" + (kind if isinstance(kind, str) else "[{}..{}]".format(*kind))
                for member in members:
                    yield from lines(member, f"{margin}\t\t")

        rules = [f"\t{written(constraint)}" for constraint in self.constraints]
        return "\n".join(["features", *lines(self.names[0], "\t"), "constraints", *rules])

    def xml(self):
        tags = {"and": "conj", "or": "disj", "imply": "imp", "iff": "eq", "not": "not", "atmost1": "atmost1"}

        def written(constraint):
            if isinstance(constraint, str):
                return f"<var>{escape(constraint)}</var>"
            return "<{0}>{1}</{0}>".format(tags[constraint[0]], "".join(map(written, constraint[1])))

        def element(name, kind):
            groups = self.groups[name]
            tag = {"or": "or", "alternative": "alt"}.get(groups[0][0], "and") if groups else "feature"
            flags = ' mandatory="true"' * (kind != "optional") + ' abstract="true"' * (name in self.abstract)
            inner = "".join(element(member, kind) for kind, members in groups for member in members)
            return f"<{tag} name={quoteattr(name)}{flags}>{inner}</{tag}>\n"

        rules = "".join(f"<rule>{written(constraint)}</rule>\n" for constraint in self.constraints)
        struct = element(self.names[0], "mandatory")
        return f"<featureModel><struct>{struct}</struct><constraints>{rules}</constraints></featureModel>"

    def is_valid(self, selected):
        def holds(constraint):
            if isinstance(constraint, str):
                return constraint in selected
            tag, xs = constraint[0], list(map(holds, constraint[1]))
            return sum(xs) <= 1 if tag == "atmost1" else MEANINGS[tag](xs)

        def suits(kind, chosen, size):
            if isinstance(kind, tuple):
                return chosen >= kind[0] and (kind[1] == "*" or chosen <= kind[1])
            return {
                "mandatory": chosen == size,
                "optional": True,
                "or": chosen > 0,
                "alternative": chosen == 1,
            }[kind]

        for parent, groups in self.groups.items():
            for kind, members in groups:
                chosen = len(selected.intersection(members))
                if not (suits(kind, chosen, len(members)) if parent in selected else chosen == 0):
                    return False
        return self.names[0] in selected and all(map(holds, self.constraints))

    def configurations(self):
        return set(filter(self.is_valid, subsets(self.names)))
