"""Which components are easy enough to count exactly. A unit of effort takes about 10 ns."""

_FIRST_BOUND = 24
_LEAST_BUDGET, _GIVEN_BUDGET = 300_000, 6_000_000
_SHARE = 0.35  # of a round's effort
_STEP = 1.04


class Leaves:
    """Larger leaves make a sample cost more and vary less. The bound moves until they take a fair share."""

    def __init__(self, easy_bound: int | None) -> None:
        self._adapts = easy_bound is None
        self.bound: float = _FIRST_BOUND if easy_bound is None else easy_bound  # on the shown variables
        self.budget = _LEAST_BUDGET if self._adapts else _GIVEN_BUDGET  # so that no one leaf eats the timeout
        self._spent = self._tries = 0  # in this round

    def note(self, shown: int, effort: int, counted: bool) -> None:
        self._spent += effort
        self._tries += 1
        if self._adapts and not counted:
            self.bound = min(self.bound, 0.9 * shown)

    def end_round(self, effort: int) -> None:
        if self._adapts:
            change = _STEP ** min(8, 3 + self._tries / 4)
            self.bound = max(1, self.bound * change if self._spent < _SHARE * effort else self.bound / change)
        self._spent = self._tries = 0
