"""Formulas with known counts, for samples, tests and benchmarks.

example: python scripts/generate.py xor-pairs 64 > xor-pairs-64.cnf
"""

import argparse
from collections.abc import Callable, Mapping, Sequence
from itertools import combinations, product

Clauses = list[list[int]]


def dimacs(variables: int, clauses: Sequence[Sequence[int]], names: Mapping[int, str] | None = None) -> str:
    lines = [f"c {variable} {name}" for variable, name in (names or {}).items()]
    lines.append(f"p cnf {variables} {len(clauses)}")
    lines += [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join(lines) + "\n"


def at_most_one(variables: Sequence[int]) -> Clauses:
    return [[-a, -b] for a, b in combinations(variables, 2)]


def xor_pairs(n: int) -> str:
    """z_ij = x_i xor x_j for all i and j: 2^n models, and no MICE proof with fewer steps."""
    clauses = []
    for i, j in product(range(1, n + 1), repeat=2):
        z = n * i + j
        clauses += [[i, j, -z], [-i, j, z], [i, -j, z], [-i, -j, -z]]
    return dimacs(n + n * n, clauses)


def clause(n: int) -> str:
    """One clause: 2^n - 1 models."""
    return dimacs(n, [range(1, n + 1)])


def clause_dag(n: int) -> str:
    """The d4 file of `clause`, n - 1 decisions deep."""
    lines = [f"o {x} 0" for x in range(1, n + 1)] + [f"t {n + 1} 0"]
    for x in range(1, n):
        lines += [f"{x} {n + 1} {x} 0", f"{x} {x + 1} -{x} 0"]
    return "\n".join([*lines, f"{n} {n + 1} {n} 0\n"])


def chain(n: int) -> str:
    """Each variable implies the next: n + 1 models."""
    return dimacs(n, [[-x, x + 1] for x in range(1, n)])


def triangles(n: int) -> str:
    """n separate parts, each with at least two of its three variables true: 4^n models."""
    return dimacs(3 * n, [pair for i in range(n) for pair in combinations(range(3 * i + 1, 3 * i + 4), 2)])


def queens(n: int) -> str:
    """n queens: 92 models for n = 8."""
    squares = {(row, column): n * row + column + 1 for row, column in product(range(n), repeat=2)}
    clauses = [[squares[row, column] for column in range(n)] for row in range(n)]
    for (a, b), (c, d) in combinations(squares, 2):
        if a == c or b == d or abs(a - c) == abs(b - d):
            clauses.append([-squares[a, b], -squares[c, d]])
    return dimacs(n * n, clauses)


def pigeons(n: int, holes: int | None = None) -> str:
    """n pigeons in 2n holes, each in one of its own: (2n)!/n! models."""
    holes = 2 * n if holes is None else holes
    rows = [[holes * pigeon + hole + 1 for hole in range(holes)] for pigeon in range(n)]
    lines = [*rows, *map(list, zip(*rows, strict=True))]
    return dimacs(n * holes, rows + [pair for line in lines for pair in at_most_one(line)])


def grid(n: int) -> str:
    """The independent sets of the n by n grid: 1234 for n = 4."""
    cells = range(1, n * n + 1)
    return dimacs(n * n, [[-v, -v - 1] for v in cells if v % n] + [[-v, -v - n] for v in cells[:-n]])


def bicycle(_: int) -> str:
    """A small feature model with names."""
    features = ["Bicycle", "Road", "Mountain", "Cargo", "Motor", "Battery", "Lights", "Dynamo", "Suspension"]
    root, road, mountain, cargo, motor, battery, lights, dynamo, suspension = range(1, len(features) + 1)
    clauses = [[root], [road, mountain, cargo], *at_most_one([road, mountain, cargo])]
    clauses += [[-motor, battery], [-cargo, motor], [-lights, battery, dynamo], [-dynamo, lights]]
    clauses += [[-mountain, suspension], [-road, -suspension]]
    return dimacs(len(features), clauses, dict(enumerate(features, 1)))


def shop(_: int) -> str:
    """A small feature model in UVL, with each kind of group, and a dead feature."""
    tree = """\
Bicycle {abstract}
 mandatory
  Frame {abstract}
   alternative
    Road
    Mountain
    Cargo
 optional
  Motor
  Lights
   or
    Battery
    Dynamo
  Extras {abstract}
   [0..2]
    Bell
    Basket
    "Child seat"
"""
    rules = ["Cargo => Motor", "Motor => !Dynamo", "Road => !(Basket | Motor)"]
    rules += ['"Child seat" => Cargo & Dynamo']
    lines = ["    " * (1 + len(line) - len(line.lstrip())) + line.lstrip() for line in tree.splitlines()]
    return "\n".join(["features", *lines, "", "constraints", *(f"    {rule}" for rule in rules), ""])


def cooling(_: int) -> str:
    """A small fault tree in Open-PSA XML: two of three pumps must run, and they share their power."""
    gates = {
        "NoCooling": ("The reactor is not cooled", "or", "Leak NoPower TooFewPumps"),
        "NoPower": ("The pumps have no power", "and", "Grid NoBackup"),
        "NoBackup": ("The generator gives none", "or", "Diesel InService"),
        "TooFewPumps": ("Two pumps are down", 'atleast min="2"', "PumpA PumpB PumpC"),
    }
    events = {
        "Leak": "1e-4",
        "Grid": "0.02",
        "Diesel": "0.05",
        "PumpA": "0.01",
        "PumpB": "0.01",
        "PumpC": "0.03",
    }
    lines = []
    for name, (label, connective, inputs) in gates.items():
        lines += [f'<define-gate name="{name}">', f"  <label>{label}</label>", f"  <{connective}>"]
        lines += [f'    <event name="{event}"/>' for event in inputs.split()]
        lines += [f"  </{connective.split()[0]}>", "</define-gate>"]
    lines.append('<define-house-event name="InService"><constant value="false"/></define-house-event>')
    for name, probability in events.items():
        lines.append(f'<define-basic-event name="{name}"><float value="{probability}"/></define-basic-event>')
    opening = ['<?xml version="1.0"?>', "<opsa-mef>", '  <define-fault-tree name="Cooling">']
    return "\n".join(
        [*opening, *(f"    {line}" for line in lines), "  </define-fault-tree>", "</opsa-mef>", ""]
    )


FAMILIES: dict[str, Callable[[int], str]] = {
    family.__name__.replace("_", "-"): family
    for family in (
        xor_pairs,
        clause,
        clause_dag,
        chain,
        triangles,
        queens,
        pigeons,
        grid,
        bicycle,
        shop,
        cooling,
    )
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("n", type=int, nargs="?", default=8)
    options = parser.parse_args()
    print(FAMILIES[options.family](options.n), end="")
