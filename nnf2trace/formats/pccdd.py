"""Partial CCDDs, with the lines that let an estimate carry on. See docs/reference/formats.md."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from nnf2trace.core import limits
from nnf2trace.core.dags.dag import Dag, Steps
from nnf2trace.core.dags.nodes import Kind, Node, Sampling, equivalences_in
from nnf2trace.core.numbers import digits, exact, integer
from nnf2trace.formats.grammar import Row, grammar
from nnf2trace.formats.listing import Listing
from nnf2trace.formats.rationals import rational
from nnf2trace.formats.source import Source, decode

_LATEST_RUN = 3  # version. The second brought steps, and the third the checksum
_DAMAGED = "so the file is damaged; start a new run"


@dataclass
class Run:
    """What `estimate` had found when it saved the DAG."""

    fingerprint: str | None = None
    bounds: tuple[Fraction, Fraction] | None = None
    rounds: list[tuple[int, Fraction]] = field(default_factory=list)  # samples, and their estimate
    values: dict[int, Fraction] = field(default_factory=dict)  # weighted counts of some unknown leaves
    is_sealed: bool = False  # it was read with a checksum


def read_run(source: Source) -> tuple[Dag, Run]:
    listing, run = Listing(source), Run()
    variables, version, reduced = 0, 0, None
    steps: list[bytes] = []
    after_steps = 0
    hidden: set[int] = set()

    def number(line: int, word: bytes) -> Fraction:
        return rational(source, line, decode(word), 2 * limits.DIGITS)

    for rule, line, *values in _sealed_rows(source):
        match rule, values:
            case "checksum", _:
                run.is_sealed = True
            case "step", [step]:
                if steps and line != after_steps:
                    raise source.error("the steps must be on consecutive lines", line)
                steps.append(step)
                after_steps = line + 1
            case "hidden", [listed]:
                hidden.update(filter(None, listed))
            case "reduced", [word]:
                reduced = decode(word)
            case "header", [variables, nodes]:
                listing.header(line, nodes)
            case "origin", [version, fingerprint]:
                run.fingerprint = decode(fingerprint)
            case "bounds", [lower, upper]:
                run.bounds = number(line, lower), number(line, upper)
                if not 0 <= run.bounds[0] <= run.bounds[1]:
                    raise source.error(f"the bounds cross, or are negative, {_DAMAGED}", line)
            case "round", [samples, estimate]:
                run.rounds.append((samples, number(line, estimate)))
                if run.rounds[-1][1] < 0:
                    raise source.error(f"the estimate is negative, {_DAMAGED}", line)
            case "value", [name, value]:
                run.values[name] = number(line, value)
            case "comment", _:
                pass
            case _:
                listing.add(values[0], _node(source, rule, line, values[1:]))
    if bool(steps) != bool(reduced) or (version < 3 and (version == 2) != bool(steps)):
        raise source.error(
            "`run`, `reduced` and the `step` lines belong together, and one of them is missing"
        )
    advice = Steps(b"\n".join([*steps, b""]), reduced, after_steps - len(steps)) if reduced else None
    return Dag(
        listing.finished(), "pccdd", variables, source.name, advice, frozenset(hidden), run.fingerprint
    ), run


def _digested(statements: Iterable[bytes]) -> bytes:
    """What the checksum is of: the words, so that it holds however the lines end or are spaced."""
    rows = (statement.replace(b"\x1a", b" ").split() for statement in statements)
    return b"".join(
        [b" ".join(words) + b"\n" for words in rows if words and not words[0].startswith((b"c", b"sha256"))]
    )


def _sealed_rows(source: Source) -> list[Row]:
    """All before any is used, since damage can pass for any other fault."""
    from hashlib import sha256

    digest, version = sha256(), 0
    rows: list[Row] = []
    for first, block in source.blocks():
        digest.update(_digested(block.split(b"\n")))
        for row in grammar("pccdd").scan(block, first, source.name):
            if row[0] == "origin" and (version := row[2]) > _LATEST_RUN:
                raise source.error(f"the run was saved in version {version}; upgrade nnf2trace", row[1])
            rows.append(row)
    stated = [row for row in rows if row[0] == "checksum"]
    if version >= 3 and not stated:
        raise source.error(f"the last line, with the checksum, is missing, {_DAMAGED}")
    for _, line, checksum in stated:
        if checksum != digest.hexdigest().encode():
            raise source.error(f"the checksum does not match the other lines, {_DAMAGED}", line)
    return rows


def _node(source: Source, rule: str, line: int, values: list[Any]) -> Node:
    match rule, values:
        case "decision" | "sampled", [x, low, high, *sampled]:
            node = Node(Kind.DECISION, (((-x,), low), ((x,), high)), line)
            if sampled:
                node.sampling = Sampling(
                    rational(source, line, decode(sampled[0]), limits.WEIGHT_DIGITS), *sampled[1:]
                )
                if not 0 <= node.sampling.probability <= 1:
                    raise source.error("the probability is not from 0 to 1", line)
            return node
        case "decomposed", [children]:
            return Node(Kind.DECOMPOSED, [((), child) for child in children], line)
        case "known", [count, exponent]:
            if exponent > limits.VARIABLES or integer(count) > 1 << exponent:
                raise source.error(
                    "a known leaf needs COUNT <= 2^K, with K within the limit on variables", line
                )
            return Node(Kind.KNOWN, (), line, share=Fraction(integer(count), 1 << exponent))
        case "kernelized", [core, pairs]:
            if len(pairs) % 2:
                raise source.error("the equivalences must be pairs of a variable and a literal", line)
            return Node(Kind.KERNELIZED, (((), core),), line, (), equivalences_in(pairs))
    kind = {"false": Kind.DECISION, "unknown": Kind.UNKNOWN}.get(rule, Kind.DECOMPOSED)
    return Node(kind, (), line, tuple(values))


def lines(dag: Dag, run: Run) -> Iterator[str]:
    """For a DAG in this format's own shape: binary decisions, and no literals on other arcs."""
    return sealed(_statements(dag, run))


def sealed(statements: Iterable[str]) -> Iterator[str]:
    from hashlib import sha256

    digest = sha256()
    for statement in statements:
        digest.update(_digested([statement.encode()]))
        yield statement
    yield f"sha256 {digest.hexdigest()}"


def _statements(dag: Dag, run: Run) -> Iterator[str]:
    yield f"p pccdd {dag.variables} {len(dag.nodes)}"
    yield f"run {_LATEST_RUN} {run.fingerprint}"
    if dag.hidden:
        yield " ".join(map(str, ["hidden", *sorted(dag.hidden)]))
    if dag.steps:
        yield f"reduced {dag.steps.fingerprint}"
        yield from (f"step {step}" for step in dag.steps.text.decode().splitlines())
    if run.bounds:
        yield f"bounds {exact(run.bounds[0])} {exact(run.bounds[1])}"
    yield from (f"round {samples} {exact(estimate)}" for samples, estimate in run.rounds)
    yield from (f"value {name} {exact(value)}" for name, value in run.values.items())
    for name, node in dag.nodes.items():
        yield " ".join(map(str, [name, *_words(node)]))


def _words(node: Node) -> list[object]:
    children = [child for _, child in node.arcs]
    if node.share is not None:
        return ["N", digits(node.share.numerator), node.share.denominator.bit_length() - 1]
    if node.kind in (Kind.KNOWN, Kind.UNKNOWN):
        return ["?"]
    if node.kind is Kind.KERNELIZED:
        return ["K", *children, *(literal for pair in node.equivalences for literal in pair)]
    if node.kind is Kind.DECOMPOSED:
        return ["L", *node.literals] if node.literals else ["D", *children] if children else ["T"]
    if not children:
        return ["F"]
    sampled = [exact(node.sampling.probability), *node.sampling[1:]] if node.sampling else []
    return ["V", node.arcs[1][0][0], *children, *sampled]
