"""The attempt at the exact count that runs between the rounds, and how much of the effort it has earned."""

import math
from bisect import bisect

from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.numbers import product
from nnf2trace.core.question import Question
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.deadline import Deadline
from nnf2trace.estimating.nodes import Side
from nnf2trace.proving.native._search import Brancher, Component, Solver, Space
from nnf2trace.proving.search.counter import Counter
from nnf2trace.proving.search.priorities import Priorities, along, narrowed, root_priorities, size_of
from nnf2trace.proving.search.walk import UNLIMITED
from nnf2trace.proving.strategies import Steering, Use, strategies

_LEAST, _MOST = 1 / 5, 6  # times the effort of the samples
_TRIAL_EFFORT = 20_000_000  # until then it gets as much as they do
_NEARLY = 0.1  # nats


class ExactAttempt:
    """Takes the root's open parts in turn, the smallest first."""

    def __init__(
        self,
        formula: Formula,
        space: Space,
        solver: Solver,
        weights: dict[int, int],
        cache_bytes: int,
        clock: Clock,
        *,
        repeats: bool,
    ) -> None:
        """If it `repeats`, no choice depends on the time."""

        def counter(priorities: Priorities) -> Counter:
            brancher = Brancher(space, solver, priorities.of, kernels=not weights)
            return Counter(formula, brancher, weights, cache_bytes, clock)

        first, *self._untried = strategies(Use.SAMPLING)
        steering = Steering(first.work(Deadline.after(None) if repeats else clock.deadline))
        self.priorities = root_priorities(formula.variables, space, solver, clock, steering)
        self._narrowest = self.priorities.decomposition
        self._new_counter, self._counter = counter, counter(self.priorities)
        self._formula, self._space, self._solver, self._clock = formula, space, solver, clock
        self._waiting: list[tuple[int, Component]] = []  # parts of the root, with their places in it
        self._begun = False  # whether the counter is in the last of them
        self._course: list[tuple[float, float]] = []  # efforts, and the logarithm of what was counted by then
        self._spent = 0
        self.lower = 0  # on the root

    def line_up(self, literals: Literals) -> None:
        """Those of the root, which in a resumed run may be more than the solver has found."""
        whole = self._space.whole
        self._solver.imply(literals, whole, UNLIMITED)
        self._solver.derive((), whole, UNLIMITED)
        parts, _ = self._space.split(whole, literals)
        self._waiting = sorted(enumerate(parts), key=lambda item: -len(item[1].variables))

    def advance(self, root: Side, effort: int) -> None:
        counter, begin, counted = self._counter, self._counter.effort, 0
        while self._waiting:
            place, part = self._waiting[-1]
            node = root.parts[place]
            if not node.known:
                left = max(0, begin + effort - counter.effort)
                value = counter.resume(left) if self._begun else counter.count(part, left)
                self._begun = True
                if value is None:
                    others = [other.lower for other in root.parts if other is not node]
                    counted = product([root.factor, counter.so_far(), *others])
                    break
                node.close(value)
            counter.abandon()
            self._waiting.pop()
            self._begun = False
        self._spent += counter.effort - begin
        self.lower = max(self.lower, counted)
        if counted:
            self._course.append((self._spent, math.log(counted)))

    def look_again(self, deadline: Deadline) -> None:
        """Sets up the next strategy if that is due, and starts anew if it is the better one."""
        formula, question, leader = self._formula, Question(self._formula), self.priorities.size
        if not (self._untried and self._waiting) or self._spent < self._untried[0].wait(question):
            return
        strategy, clock = self._untried.pop(0), self._clock.by(deadline)
        if not self._narrowest or strategy.is_late(deadline) or not strategy.suits(question, leader):
            return
        self._narrowest = narrowed(self._narrowest, strategy.work(deadline), clock)
        if strategy.beats(question, size_of(self._narrowest), leader):
            clock.report.say(f"the exact count starts anew with {strategy.name}")
            priorities = along(self._narrowest, formula.variables, clock, insists=strategy.insists)
            self._counter.abandon()
            self._solver.derive((), self._space.whole, UNLIMITED)
            self.priorities, self._counter = priorities, self._new_counter(priorities)
            self._begun, self._course, self._spent = False, [], 0

    def earned(self, log_estimate: float, effort_left: float) -> float:
        """How many times the samples' effort it should get: the more, the sooner it is likely to end.

        What it has counted may grow by a steady factor for each unit of effort, as with a cache that works, or
        as a power of the effort, as without. The guess lies between the two.
        """
        if self._spent < _TRIAL_EFFORT or not self._course:
            return 1
        spent, now = self._course[-1]
        earlier, then = self._course[max(0, bisect(self._course, (spent / 4,)) - 1)]
        if now <= then or spent <= earlier:
            return _LEAST if log_estimate > now + _NEARLY else _MOST
        spans = max(0, log_estimate - now) / (now - then)  # how often it must yet gain as much as lately
        hopeful = spans * (spent - earlier)
        wary = spent * math.expm1(min(100, spans * math.log(spent / max(1, earlier))))
        fits = min(_MOST, effort_left / max(math.sqrt(hopeful * wary), spent / 8))
        return min(_MOST, max(_LEAST, 2 * fits**2))
