"""A count in the Model Counting Competition's lines, or as JSON."""

from dataclasses import fields

from nnf2trace.model.count import Count
from nnf2trace.model.numbers import Number, exact, rounded

_STATUS = {True: "SATISFIABLE", False: "UNSATISFIABLE", None: "UNKNOWN"}


def decimal(x: Number) -> str:
    return exact(x) if x.denominator == 1 else rounded(x, 15)


def as_json(result: Count) -> dict[str, object]:
    values = {name: getattr(result, name) for name in ["count", *(f.name for f in fields(result)), "log10"]}
    for name, value in values.items():
        if value is not None and name in ("count", "lower", "upper", "probable_lower"):
            values[name] = exact(value)
        elif value is not None and name in ("estimate", "standard_error"):
            values[name] = decimal(value)
    return values


def competition(result: Count) -> list[str]:
    count = result.count
    lines = ["c o proofs verified"] * result.verified  # the SharpVelvet fuzzer looks for these words
    lines += ["c o by the formally verified checker"] * result.formal
    if count is None:
        lines += [f"c o lower bound {exact(result.lower)}", f"c o upper bound {exact(result.upper)}"]
    elif result.verified:
        lines.append(f"c o root model count: {exact(count)}")
    lines += [f"s {_STATUS[result.satisfiable]}", f"c s type {'wmc' if result.weighted else 'mc'}"]
    best = getattr(result, "estimate", None) if count is None else count
    if best is None:
        return lines
    lines.append(f"c s {'neglog10' if best < 0 else 'log10'}-estimate {result.log10 if best else '-inf'}")
    if count is None:
        value = f"float {decimal(best)}" if result.weighted else f"int {exact(round(best))}"
        return [*lines, f"c s approx arb {value}"]
    text = exact(count)
    return [
        *lines,
        f"c s exact arb {'int' if not result.weighted else 'frac' if '/' in text else 'float'} {text}",
    ]
