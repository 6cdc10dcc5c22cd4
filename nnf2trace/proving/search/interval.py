"""Bounds on a number of models. The walk adds and multiplies them as it does ints."""


class Interval:
    __slots__ = ("lower", "upper")

    def __init__(self, lower: int, upper: int) -> None:
        self.lower = lower
        self.upper = upper

    @staticmethod
    def of(models: "int | Interval") -> "Interval":
        return models if isinstance(models, Interval) else Interval(models, models)

    def __add__(self, models: "int | Interval") -> "Interval":
        other = Interval.of(models)
        return Interval(self.lower + other.lower, self.upper + other.upper)

    def __mul__(self, models: "int | Interval") -> "Interval":
        other = Interval.of(models)
        return Interval(self.lower * other.lower, self.upper * other.upper)

    __radd__, __rmul__ = __add__, __mul__

    def __lshift__(self, twos: int) -> "Interval":
        return Interval(self.lower << twos, self.upper << twos)

    def __bool__(self) -> bool:
        """Whether there is sure to be a model."""
        return self.lower > 0
