"""A count in the Model Counting Competition's lines, or as JSON."""

from dataclasses import fields

from nnf2trace.core.complex_numbers import Complex, Value
from nnf2trace.core.count import Count
from nnf2trace.core.numbers import Number, exact, log10, real, rounded, significant

_STATUS = {True: "SATISFIABLE", False: "UNSATISFIABLE", None: "UNKNOWN"}
_VERDICTS = {
    "proved": "c o the DAG is proved: the proof follows it",
    "tested": "c o the DAG is tested: it agrees with the proof at random points",
}


def decimal(x: Value) -> str:
    return exact(x) if isinstance(x, Complex) or x.denominator == 1 else rounded(x, 15)


def printable(name: str) -> str:
    """A file's names may hold what would steer a terminal."""
    return name if name.isprintable() else repr(name)[1:-1]


def concise(x: Number) -> str:
    """Exact, and in scientific notation if that loses nothing."""
    return decimal(x) if x == significant(x) else exact(x)


def as_json(result: Count) -> dict[str, object]:
    """A field that is left out of the repr is no key."""
    values = {
        name: getattr(result, name)
        for name in ["count", *(f.name for f in fields(result) if f.repr), "log10"]
    }
    if result.dag is None:
        del values["dag"]
    for name, value in values.items():
        if value is not None and name in ("count", "lower", "upper", "probable_lower", "weight"):
            values[name] = exact(value)
        elif value is not None and name in ("estimate", "standard_error"):
            values[name] = decimal(value)
        elif name == "best":
            values[name] = concise(value)
        elif value is not None and name == "interval":
            values[name] = list(map(concise, value))
    return values


def probability(result: Count, *, assumes: bool) -> list[str]:
    """That of a fault tree's top event, for a person: the exact one may have thousands of digits."""
    if result.top is None:
        return []
    lower, upper = real(result.lower), min(1, real(result.upper))  # a proof's bound may be far above 1
    value = rounded(lower)
    if result.count is None:
        value = f"from {rounded(significant(lower, 6, -1))} to {rounded(significant(upper, 6, 1))}"
    elif value == "1.00000e+0":  # and yet it is not certain
        value = f"1 - {rounded(1 - lower)}"
    return [f"probability of {printable(result.top)}{' and the assumed events together' * assumes}: {value}"]


def competition(result: Count) -> list[str]:
    count = result.count
    lines = ["c o proofs verified"] * result.verified  # the SharpVelvet fuzzer looks for these words
    lines += ["c o by the formally verified checker"] * result.formal
    lines += [_VERDICTS[result.dag]] if result.dag else []
    if count is None:
        lines += [f"c o lower bound {exact(result.lower)}", f"c o upper bound {exact(result.upper)}"]
    elif result.verified:
        lines.append(f"c o root model count: {exact(count)}")
    lines += [f"s {_STATUS[result.satisfiable]}", f"c s type {_task(result)}"]
    if count is not None:
        text = exact(count)
        kind = "int" if not result.weighted else "frac" if "/" in text else "float"
        return [*lines, *_logarithms(count), f"c s exact arb {kind} {text}"]
    if (best := getattr(result, "printed", None)) is None:
        return lines
    value = f"float {decimal(best)}" if result.weighted else f"int {exact(round(best))}"
    return [*lines, *_logarithms(best), f"c s approx arb {value}"]


def _task(result: Count) -> str:
    if isinstance(result.lower, Complex):
        return "amc-complex"
    return f"{'p' * result.projected}{'w' * result.weighted}mc"


def _logarithms(value: Value) -> list[str]:
    parts = {"-real": value.real, "-imag": value.imag} if isinstance(value, Complex) else {"": value}
    return [
        f"c s {'neg' * (x < 0)}log10-estimate{name} {log10(x) if x else '-inf'}" for name, x in parts.items()
    ]
