"""The answers that say more than a count."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple

from nnf2trace.core import frames, numbers
from nnf2trace.core.complex_numbers import Complex, Value
from nnf2trace.core.count import Count
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.numbers import Number

IntervalKind = Literal["certain", "guaranteed", "approximate"]


@dataclass(frozen=True, kw_only=True, repr=False)
class Estimated(Count):
    estimate: Number | None = None

    @property
    def printed(self) -> Number | None:
        """In place of the count, if that is not known."""
        return self.estimate

    @property
    def log10(self) -> float | None:
        value = self.estimate if self.count is None else self.count
        return None if value is None else numbers.log10(value)


@dataclass(frozen=True, kw_only=True, repr=False)
class Estimate(Estimated):
    """`best` is the number to use, and `estimate` the mean of the samples, which is unbiased if `unbiased` says so.

    At `confidence`, the count lies in `interval`, and is at least `probable_lower`. The second is guaranteed,
    and `interval_is` says how far the first is.
    """

    lower: Number
    upper: Number
    best: Number = 0
    interval: tuple[Number, Number] | None = None  # None if the samples cannot tell
    probable_lower: Number
    confidence: float
    samples: int
    standard_error: Number | None  # None if the samples are too few to tell
    interval_is: IntervalKind | None = None
    unbiased: bool = False  # the number of samples was fixed beforehand, and no clock has cut it short

    @property
    def printed(self) -> Number | None:
        """A run that has found no model has no estimate, which is not the same as one of 0."""
        return self.best if self.best or self.samples else None


@dataclass(frozen=True, kw_only=True, repr=False)
class Stats(Estimated):
    """What `stats` answers. `nodes` has the number of each kind, and a partial CCDD has an `estimate`."""

    format: str
    variables: int
    nodes: dict[str, int]  # by kind
    edges: int
    depth: int
    properties: tuple[str, ...]


Aliases = dict[int, Sequence[str]]  # by literal, as a formula's


class _Named(Count):
    """A query's answer. Its variables can be looked up by number, by name, or by any other text that they go by."""

    names: dict[int, str]
    aliases: Aliases

    @cached_property
    def _named(self) -> dict[str, set[int]]:
        named: dict[str, set[int]] = {}
        others = [(literal, name) for literal, names in self.aliases.items() for name in names]
        for literal, name in [*self.names.items(), *others]:
            named.setdefault(name, set()).add(literal)
        return named

    def _literal(self, key: int | str) -> int:
        """Raises KeyError for a name that means no literal here, or several."""
        if not isinstance(key, str):
            return key
        if key not in self._named:
            from difflib import get_close_matches

            hint = "".join(f"; did you mean {name!r}?" for name in get_close_matches(key, self._named, 1))
            raise KeyError(f"no variable of this result is named {key!r}{hint}")
        first, *others = sorted(self._named[key], key=abs)
        if others:
            raise KeyError(f"{key!r} names both {first} and {others[0]}; give the number of the one you mean")
        return first

    def _label(self, x: int) -> int | str:
        return self.names.get(x, x)

    @property
    def _total(self) -> str:
        return f"{'weight' if self.weighted else 'count'} {numbers.brief(self.lower)}"


def naming(formula: Formula, variables: Iterable[int]) -> dict[str, Any]:
    """The `names` and `aliases` of a result that is about these variables."""
    own = set(variables) if formula.names or formula.aliases else set()
    return {
        "names": {x: formula.names[x] for x in sorted(formula.names) if x in own},
        "aliases": {literal: texts for literal, texts in formula.aliases.items() if abs(literal) in own},
    }


@dataclass(frozen=True, kw_only=True, repr=False)
class Marginals(_Named):
    """`marginals` has for each shown variable the count of the models in which it is true.

    `result["Motor"]` is one of those, and `result[-5]` the count of the models in which variable 5 is false.
    """

    marginals: dict[int, Value]
    names: dict[int, str]
    core: tuple[int, ...]  # true in every model, if there is one, whatever the weights
    dead: tuple[int, ...]  # true in none
    aliases: Aliases = field(default_factory=dict, repr=False, compare=False)

    __iter__ = None  # or Python would try `result[0]`

    def __getitem__(self, key: int | str) -> Value:
        literal = self._literal(key)
        return self.marginals[literal] if literal > 0 else self.lower - self.marginals[-literal]

    def share(self, key: int | str) -> Fraction | None:
        """Of all models, exactly. None if the total is 0 or complex."""
        part, whole = self[key], self.lower
        if isinstance(part, Complex) or isinstance(whole, Complex) or not whole:
            return None
        return Fraction(part) / whole

    @cached_property
    def shares(self) -> dict[int, Fraction | None]:
        return {x: self.share(x) for x in self.marginals}

    def status(self, key: int | str) -> str:
        """`core`, `dead`, or an empty text."""
        literal = self._literal(key)
        if abs(literal) not in self.marginals:
            raise KeyError(key)
        return self._statuses.get(literal, "")

    @cached_property
    def _statuses(self) -> dict[int, str]:
        always = [*self.core, *(-x for x in self.dead)]
        return dict.fromkeys(always, "core" if self.satisfiable else "dead") | {-x: "dead" for x in always}

    def to_pandas(self) -> Any:
        """A DataFrame by variable, with its name, status, share as a float, and exact count."""
        pandas = frames.optional("pandas")
        index = pandas.Index(list(self.marginals), name="variable")
        columns = {
            "name": [self.names.get(x) for x in self.marginals],
            "status": list(map(self.status, self.marginals)),
            "share": pandas.Series(list(self.shares.values()), index, dtype=float),
            "count": pandas.Series(list(self.marginals.values()), index, dtype=object),
        }
        return pandas.DataFrame(columns, index)

    def __repr__(self) -> str:
        sizes = f"{len(self.marginals):,} variables, {len(self.core):,} core, {len(self.dead):,} dead"
        return f"<Marginals: {self._total}, {sizes}>"

    def _repr_html_(self) -> str:
        rows = (
            [x, self.names.get(x, ""), self.status(x), numbers.share(value, self.lower), numbers.brief(value)]
            for x, value in self.marginals.items()
        )
        return frames.html(self, ["variable", "name", "status", "share", "count"], rows)


@dataclass(frozen=True, kw_only=True, repr=False)
class Samples(_Named):
    """Each of the `samples` has a literal for each of the `variables`, in their order."""

    samples: tuple[tuple[int, ...], ...] | None  # None if they were written
    names: dict[int, str] = field(default_factory=dict)
    aliases: Aliases = field(default_factory=dict, repr=False, compare=False)
    variables: Sequence[int] = field(default=(), repr=False, compare=False)

    @property
    def _held(self) -> tuple[tuple[int, ...], ...]:
        if self.samples is None:
            raise InputError(
                "the samples were written to `output`; leave that out to have them in the result"
            )
        return self.samples

    def column(self, key: int | str) -> tuple[bool, ...]:
        """For each sample, whether a literal holds in it."""
        literal = self._literal(key)
        if abs(literal) not in self.variables:
            raise KeyError(key)
        place = self.variables.index(abs(literal))
        return tuple([model[place] == literal for model in self._held])

    def to_numpy(self) -> Any:
        """An array of bools, with a row for each sample and a column for each of the `variables`."""
        literals = frames.optional("numpy").array(self._held, dtype="int32")
        return literals.reshape(len(self._held), len(self.variables)) > 0

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self.to_numpy().astype(dtype or bool, copy=False)

    def to_pandas(self) -> Any:
        """A DataFrame of `to_numpy`, with each column under its variable's name or else its number."""
        return frames.optional("pandas").DataFrame(
            self.to_numpy(), columns=list(map(self._label, self.variables))
        )

    def __repr__(self) -> str:
        drawn = "written" if self.samples is None else f"{len(self.samples):,} drawn"
        return f"<Samples: {self._total}, {len(self.variables):,} variables, {drawn}>"

    def _repr_html_(self) -> str:
        rows = ((int(literal > 0) for literal in model) for model in self.samples or ())
        return frames.html(self, map(self._label, self.variables), rows)


@dataclass(frozen=True, kw_only=True, repr=False)
class Explanation(_Named):
    """A heaviest model and its weight, or None for both. `result["Rain"]` is whether that holds in the model."""

    assignment: tuple[int, ...] | None
    weight: Number | None
    names: dict[int, str]
    aliases: Aliases = field(default_factory=dict, repr=False, compare=False)

    __iter__ = None

    def __getitem__(self, key: int | str) -> bool:
        if self.assignment is None:
            raise KeyError("there is no model")
        literal = self._literal(key)
        if literal not in self._true and -literal not in self._true:
            raise KeyError(key)
        return literal in self._true

    @cached_property
    def _true(self) -> frozenset[int]:
        return frozenset(self.assignment or ())

    @property
    def share(self) -> Fraction | None:
        """Of the weight of all models, exactly. None if that is 0."""
        return Fraction(self.weight or 0) / numbers.real(self.lower) if self.lower else None

    def to_pandas(self) -> Any:
        """A DataFrame by variable, with its name and value."""
        pandas, model = frames.optional("pandas"), self.assignment or ()
        columns = {"name": [self.names.get(abs(x)) for x in model], "value": [x > 0 for x in model]}
        return pandas.DataFrame(columns, pandas.Index(list(map(abs, model)), name="variable"))

    def __repr__(self) -> str:
        if self.assignment is None or self.weight is None:
            return "<Explanation: no model>"
        true = f"{sum(x > 0 for x in self.assignment):,} of {len(self.assignment):,} variables true"
        weight, share = numbers.brief(self.weight), numbers.share(self.weight, self.lower)
        return f"<Explanation: weight {weight}, share {share}, {true}>"

    def _repr_html_(self) -> str:
        rows = ([abs(x), self.names.get(abs(x), ""), x > 0] for x in self.assignment or ())
        return frames.html(self, ["variable", "name", "value"], rows)


@dataclass(frozen=True)
class Comparison:
    """What `equivalent` answers. It is true if the two DAGs have the same models, and else has an `assignment`."""

    equivalent: bool
    error_probability: float  # that DAGs which differ are called equivalent; the other answer is certain
    assignment: tuple[int, ...] | None = None  # a model of one and not of the other
    model_of_first: bool | None = None
    notices: tuple[str, ...] = field(default=(), compare=False)

    def __bool__(self) -> bool:
        return self.equivalent


class Moment(NamedTuple):
    """An estimate while it runs, in decimal logarithms, or None for 0 and for what is not known."""

    seconds: float
    lower: float | None
    best: float | None
    upper: float | None
    interval: tuple[float | None, float | None]
