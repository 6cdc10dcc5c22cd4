"""Whether two decomposable circuits count each assignment equally often, by their polynomials."""

from collections.abc import Sequence

from nnf2trace.core.dags.polynomial import Point, Points, Polynomial


def disagreement(first: Polynomial, second: Polynomial, points: Points) -> Point | None:
    return next((point for point in points if first.at(point) != second.at(point)), None)


def narrowed(first: Polynomial, second: Polynomial, point: Point) -> list[int]:
    """From a point at which they disagree, an assignment of its variables at which they do.

    If they agree once a literal is fixed, they must disagree under its negation, as they are linear in its variable.
    """

    def disagree(literals: Sequence[int]) -> bool:
        there = point.under(literals)
        return first.at(there) != second.at(there)

    fixed: list[int] = []
    while len(fixed) < len(point.coordinates):
        # Follow a model from the root down as far as they still disagree, and then take the other turn.
        guide = next(side for side in (first, second) if side.at(point.under(fixed)))
        guess = {abs(x): x for x in [*fixed, *guide.model(fixed)] if abs(x) in point.coordinates}
        ahead = [*guess.values(), *(-x for x in point.coordinates if x not in guess)][len(fixed) :]
        good, bad, stride = 0, len(ahead) + 1, 1
        while bad - good > 1:
            middle = min(good + stride, (good + bad + 1) // 2, bad - 1)
            good, bad, stride = (
                (middle, bad, 4 * stride) if disagree(fixed + ahead[:middle]) else (good, middle, stride)
            )
        fixed += ahead[:good] + [-literal for literal in ahead[good : good + 1]]
    return fixed
