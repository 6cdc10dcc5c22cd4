"""A file in c2d's format as clients read it: line by line, with no reasoning about what it means."""

from collections.abc import Iterator
from pathlib import Path

from nnf2trace.cli.compilers.tool import Call
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.errors import WrongDag
from nnf2trace.core.numbers import product
from nnf2trace.core.runtime.clock import Clock

_FIRST_CHILD = {b"A": 2, b"O": 3}


def _rows(path: Path, clock: Clock) -> Iterator[list[bytes]]:
    with open(path, "rb") as file:
        while lines := file.readlines(2**16):
            clock.tick()
            yield from map(bytes.split, lines)


def require_as_asked(path: Path, name: str, call: Call, variables: int, count: Value, clock: Clock) -> None:
    """For a DAG with the right models, `count` in number, which a client could still misread.

    A client takes the root from the header, and trusts smoothing: it only adds and multiplies. In a DAG
    that is not smooth, that misses models.
    """
    rows = _rows(path, clock)
    header = next(rows)
    if header[:1] != [b"nnf"]:
        raise WrongDag("clients expect the header `nnf NODES EDGES VARIABLES` here", name, 1)
    values: list[int] = []
    mentioned = set()
    for row in rows:
        if row[:1] == [b"L"]:
            mentioned.add(abs(int(row[1])))
            values.append(1)
        elif row and row[0] in _FIRST_CHILD:
            below = [values[int(child)] for child in row[_FIRST_CHILD[row[0]] :]] if call.smooth else []
            values.append(product(below) if row[0] == b"A" else sum(below))
        else:
            raise WrongDag("clients expect a node on each line", name, len(values) + 2)
    if not values:
        raise WrongDag("it has no node, so clients cannot tell whether it is true or false", name, 1)
    if len(values) != int(header[1]):
        found = f"the header announces {int(header[1])} nodes, and the file has {len(values)}"
        raise WrongDag(f"{found}, so clients would not find its root", name, 1)
    free = 0 if call.all_variables else variables - len(mentioned)
    if call.smooth and values[-1] << free != count:
        raise WrongDag("it has the right models, but is not smooth as asked, so clients would miscount", name)


def add_missing_literals(path: Path, clock: Clock) -> None:
    """As dsharp does: where only `x` occurs, it becomes `x or (false and not x)`."""
    present = {int(row[1]) for row in _rows(path, clock) if row[0] == b"L"}
    if all(-literal in present for literal in present):
        return
    rows = _rows(path, clock)
    variables = int(next(rows)[3])
    lines, edges = [b"O 0 0"], 0
    moved: list[bytes] = []  # each node's new number
    for row in rows:
        if row[0] != b"L":
            first = _FIRST_CHILD[row[0]]
            lines.append(b" ".join([*row[:first], *(moved[int(child)] for child in row[first:])]))
            edges += len(row) - first
        elif -(literal := int(row[1])) in present:
            lines.append(b"L %d" % literal)
        else:
            own = len(lines)
            arms = (own, own + 2) if literal > 0 else (own + 2, own)
            lines += [b"L %d" % literal, b"L %d" % -literal, b"A 2 0 %d" % (own + 1)]
            lines.append(b"O %d 2 %d %d" % (abs(literal), *arms))
            edges += 4
        moved.append(b"%d" % (len(lines) - 1))
    path.write_bytes(b"\n".join([b"nnf %d %d %d" % (len(lines), edges, variables), *lines, b""]))
