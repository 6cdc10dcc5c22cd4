"""SDDs, BDDs and d-DNNFs of small formulas, made and judged by brute force, with no help from nnf2trace."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from math import prod
from random import Random

from instances import projections
from nnf2trace import Formula

Row = frozenset[int]  # an assignment, as its true literals
Rows = frozenset[Row]
Gate = tuple[str, Sequence[int]]  # "and" or "or" with its children, or "literal" with that
Circuit = tuple[dict[int, Gate], int]  # with its root


def _all_rows(variables: Sequence[int]) -> list[Row]:
    return [frozenset(row) for row in product(*[(-x, x) for x in variables])]


def _under(rows: Rows, cube: Row) -> Rows:
    return frozenset(row - cube for row in rows if cube <= row)


def _start(formula: Formula, random: Random) -> tuple[Rows, tuple[int, ...]]:
    """The models, and the shown variables in a random order."""
    shown = list(formula.shown_variables())
    return frozenset(map(frozenset, projections(formula))), tuple(random.sample(shown, len(shown)))


def sdd(formula: Formula, random: Random) -> str:
    lines: list[str] = []
    cut = cache(lambda variables: random.randrange(1, len(variables)))  # the vtree

    def add(kind: str, *numbers: int) -> int:
        lines.append(" ".join(map(str, [kind, len(lines), *numbers])))
        return len(lines) - 1

    @cache
    def node(rows: Rows, variables: tuple[int, ...]) -> int:
        if len(rows) in (0, 2 ** len(variables)):
            return add("T" if rows else "F")
        if len(variables) == 1:
            return add("L", 0, *min(rows))
        left, right = variables[: cut(variables)], variables[cut(variables) :]
        primes: dict[Rows, set[Row]] = {}
        for cube in _all_rows(left):
            primes.setdefault(_under(rows, cube), set()).add(cube)
        members = [(node(frozenset(prime), left), node(sub, right)) for sub, prime in primes.items()]
        return add("D", 1, len(members), *(member for pair in members for member in pair))

    node(*_start(formula, random))
    return "\n".join([f"sdd {len(lines)}", *lines])


def dddmp(formula: Formula, random: Random, varinfo: int | None = None) -> str:
    """With complement arcs. Each variable has the formula's name or its number, and any id and level."""
    rows, order = _start(formula, random)
    nodes: dict[tuple[int, int, int], int] = {}

    @cache
    def node(rows: Rows, level: int) -> int:
        if level == len(order):
            return 1 if rows else -1
        high, low = (node(_under(rows, frozenset([x])), level + 1) for x in (order[level], -order[level]))
        sign = 1 if high > 0 else -1
        return (
            high if high == low else sign * nodes.setdefault((level, sign * high, sign * low), len(nodes) + 2)
        )

    root, varinfo = node(rows, 0), random.randrange(5) if varinfo is None else varinfo
    ids, levels = random.sample(range(len(order)), len(order)), sorted({level for level, _, _ in nodes})
    names = [formula.names.get(x, x) for x in order]
    infos: list[Sequence[int | str]] = [ids, range(len(order)), [100 - own for own in ids], names]
    listed = [" ".join(str(info[level]) for level in sorted(levels, key=ids.__getitem__)) for info in infos]
    header = {
        "ver": "DDDMP-2.0",
        "mode": "A",
        "varinfo": varinfo,
        "nnodes": len(nodes) + 1,
        "nvars": len(order),
        "nsuppvars": len(levels),
        "suppvarnames": listed[3],
        "ids": listed[0],
        "permids": listed[1],
        "auxids": listed[2],
        "nroots": 1,
        "rootids": root,
    }
    lines = [
        *(f".{key} {value}" for key, value in header.items()),
        ".nodes",
        f"1 {'T ' * (varinfo < 4)}1 0 0",
    ]
    for (level, high, low), name in nodes.items():
        info = f"{infos[varinfo][level]} " if varinfo < 4 else ""
        lines.append(f"{name} {info}{levels.index(level)} {high} {low}")
    return "\n".join([*lines, ".end"])


def c2d(formula: Formula, random: Random) -> str:
    """Its disjunctions have up to four arms, which may be grouped."""
    lines: list[str] = []

    def add(head: str, children: Sequence[int]) -> int:
        lines.append(" ".join(map(str, [head, *[len(children)] * (head != "L"), *children])))
        return len(lines) - 1

    @cache
    def node(rows: Rows, variables: tuple[int, ...]) -> int:
        if len(rows) in (0, 2 ** len(variables)):
            return add("A" if rows else "O 0", [])
        taken, arms = random.choice((1, 2, 2)), []
        for cube in _all_rows(variables[:taken]):
            if (rest := _under(rows, cube)) or random.random() < 0.2:
                arms.append(add("A", [*(add("L", [x]) for x in sorted(cube)), node(rest, variables[taken:])]))
        random.shuffle(arms)
        return add("O 0", [add("O 0", arms[:2]), *arms[2:]] if random.random() < 0.4 else arms)

    node(*_start(formula, random))
    return "\n".join([f"nnf {len(lines)} 0 {formula.variables}", *lines])


def as_d4(text: str) -> str:
    """The circuit of a c2d file."""
    gates, root = parsed(text)
    lines = ["o 1 0", "t 2 0", f"1 {root + 3} 0"]
    for name in _reached((gates, root)):
        kind, below = gates[name]
        arcs = [f"2 {below[0]}"] if kind == "literal" else [str(child + 3) for child in below]
        letter = "ta" if kind == "and" else "fo"
        lines += [f"{letter[bool(arcs)]} {name + 3} 0", *(f"{name + 3} {arc} 0" for arc in arcs)]
    return "\n".join(lines)


MAKERS: dict[str, Callable[[Formula, Random], str]] = {"sdd": sdd, "dddmp": dddmp, "c2d": c2d}


def parsed(text: str) -> Circuit:
    """Of a file in the syntax of SDD, DDDMP or c2d. A BDD's names must end in their variables' numbers."""
    lines = [words for words in map(str.split, text.splitlines()) if words and words[0] != "c"]
    gates: dict[int, Gate] = {}

    def fresh(kind: str, *below: int) -> int:
        gates[name := 2**32 + len(gates)] = kind, below
        return name

    if lines[0][0] == ".ver":
        header = {words[0]: words[1:] for words in lines}
        support = sorted(zip(map(int, header[".permids"]), header[".suppvarnames"], strict=True))
        for words in lines[lines.index([".nodes"]) + 1 : -1]:
            name, index, high, low = map(int, [words[0], *words[-3:]])
            for sign in (1, -1):
                if not high:
                    gates[sign * name] = "and" if (index == 1) == (sign > 0) else "or", ()
                    continue
                x = int(support[index][1].lstrip("x"))
                arms = [
                    fresh("and", fresh("literal", y), sign * child) for y, child in [(x, high), (-x, low)]
                ]
                gates[sign * name] = "or", arms
        return gates, int(header[".rootids"][0])
    for place, (kind, *words) in enumerate(lines[1:]):
        numbers = list(map(int, words))
        name = numbers[0] if lines[0][0] == "sdd" else place
        if kind == "L":
            gates[name] = "literal", numbers[-1:]
        elif kind == "D":
            gates[name] = (
                "or",
                [fresh("and", *pair) for pair in zip(numbers[3::2], numbers[4::2], strict=True)],
            )
        else:
            gates[name] = "and" if kind in "AT" else "or", numbers[1 + (kind == "O") :]
    return gates, name


def _reached(circuit: Circuit) -> list[int]:
    """Children first."""
    gates, root = circuit
    reached = {root}
    for name, (kind, below) in reversed(gates.items()):
        reached.update(below if name in reached and kind != "literal" else ())
    return [name for name in gates if name in reached]


def times(circuit: Circuit, assignment: Sequence[int]) -> int:
    """How often it counts an assignment."""
    counts: dict[int, int] = {}
    for name, (kind, below) in circuit[0].items():
        if kind == "literal":
            counts[name] = below[0] in assignment
        else:
            counts[name] = (
                prod(map(counts.__getitem__, below)) if kind == "and" else sum(map(counts.__getitem__, below))
            )
    return int(counts[circuit[1]])


def is_decomposable(circuit: Circuit) -> bool:
    """A node that is false by its constants has no variables."""
    scopes: dict[int, set[int]] = {}
    for name in _reached(circuit):
        kind, below = circuit[0][name]
        live = (
            [{abs(below[0])}] if kind == "literal" else [scopes[child] for child in below if child in scopes]
        )
        scope = set[int]().union(*live)
        if kind == "and" and len(scope) < sum(map(len, live)):
            return False
        if live if kind == "or" else len(live) == len(below):
            scopes[name] = scope
    return True


def mutant(text: str, formula: Formula, random: Random) -> str:
    """With one node changed, so that the file is still well formed."""
    lines = [line.split() for line in text.splitlines()]
    if lines[0][0] == ".ver":
        _mutate_bdd(lines, random)
        return "\n".join(map(" ".join, lines))
    at = random.randrange(1, len(lines))
    words, earlier = lines[at], range(at - 1)
    if words[0] == "L":
        words[-1] = str(random.choice((1, -1)) * random.choice(formula.shown_variables()))
    elif words[0] in "TF":
        words[0] = "T" if words[0] == "F" else "F"
    else:
        start, width = {"D": (4, 2), "O": (3, 1), "A": (2, 1)}[words[0]]
        arms = [words[i : i + width] for i in range(start, len(words), width)]
        change = random.choice(["drop", "repeat", "redirect", "reverse"] if arms else ["add"])
        if change == "add" and earlier:
            arms.append([str(random.choice(earlier)) for _ in range(width)])
        elif change == "drop":
            arms.remove(random.choice(arms))
        elif change == "repeat":
            arms.append(random.choice(arms))
        elif change == "redirect":
            random.choice(arms)[random.randrange(width)] = str(random.choice(earlier))
        elif change == "reverse":
            arms = [arm[::-1] for arm in arms] if random.random() < 0.5 else arms[::-1]
        words[start - 1 :] = [str(len(arms)), *(word for arm in arms for word in arm)]
    return "\n".join(map(" ".join, lines))


def _mutate_bdd(lines: list[list[str]], random: Random) -> None:
    first = lines.index([".nodes"]) + 2
    if first == len(lines) - 1 or random.random() < 0.05:
        lines[first - 3][1] = str(-int(lines[first - 3][1]))
        return
    words, other = (lines[random.randrange(first, len(lines) - 1)] for _ in range(2))
    side, change = random.choice((-1, -2)), random.choice(["negate", "redirect", "swap", "relabel"])
    if change == "negate":
        words[side] = str(-int(words[side]))
    elif change == "redirect":
        words[side] = str(random.choice((1, -1)) * random.randrange(1, int(words[0])))
    elif change == "swap":
        words[-2:] = words[-1], words[-2]
    else:
        words[1:-2] = other[1:-2]
