"""What a stand-in must know of a compiler: its flags, what they ask for, and the lines that it prints."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar

from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.notices import notify

_DIRECTIVE = re.compile(
    rb"(?mi)^[ \t]*(?:c[ \t]+p[ \t]+(?:weight|show|complex)|c[ \t]+weights|w|vp)[ \t]+-?\d"
)
_IGNORED = "ignoring weights and shown variables, as the real compiler does; `nnf2trace certify` takes them"


@dataclass(frozen=True)
class Call:
    """What a client asks for, whichever compiler's flags it used."""

    formula: Path
    output: Path | None = None
    smooth: bool = False  # the arms of each disjunction have the same variables
    all_variables: bool = False  # and the root has those of the header
    all_literals: bool = False  # and each occurs in both signs
    timeout: float | None = None


@dataclass
class Arguments:
    files: list[str] = field(default_factory=list)
    flags: dict[str, str] = field(default_factory=dict)  # with the value of each, or ""
    for_real: list[str] = field(default_factory=list)  # the words that mean nothing to us
    faults: list[str] = field(default_factory=list)


class Tool(ABC):
    """A flag is listed as it is typed: `-q`, `-t S` or `-out=FILE`."""

    format: ClassVar[str]
    usage: ClassVar[str]
    honoured: ClassVar[Sequence[str]]
    tuning: ClassVar[Sequence[str]]
    needing_real: ClassVar[Mapping[str, str]]  # with what each asks for, which changes no model
    refused: ClassVar[Mapping[str, str]]  # with what each asks for
    answer: ClassVar[re.Pattern[bytes]]  # finds the real compiler's lines that `lines` replaces
    inputs: ClassVar[Sequence[str]] = ()  # the flags whose files the output must not replace
    timeout_line: ClassVar[str | None] = None

    @abstractmethod
    def output(self, given: Arguments) -> Path | None:
        """Where the client will look for the DAG."""

    @abstractmethod
    def call(self, given: Arguments) -> Call: ...

    @abstractmethod
    def command(self, call: Call, draft: Path) -> list[str]:
        """The arguments that make the real compiler write the DAG to `draft`, which is alone in its folder."""

    @abstractmethod
    def lines(self, count: Value, seconds: float) -> list[str]: ...

    def question(self, given: Arguments, formula: Formula, text: bytes) -> Formula:
        """`formula` has only the clauses of `text`. Most compilers take the rest for comments."""
        if found := _DIRECTIVE.search(text):
            notify(_IGNORED, formula.file, text.count(b"\n", 0, found.start()) + 1)
        return formula

    def spellings(self) -> list[str]:
        return [*self.honoured, *self.tuning, *self.needing_real, *self.refused]

    def parse(self, words: Sequence[str], *, wrapping: bool) -> Arguments:
        """Reads on after a fault, since the output of a call that is refused must be cleared too."""
        known = {re.split("[ =]", spelling)[0]: spelling for spelling in self.spellings()}
        given, rest = Arguments(), iter(words)
        for word in rest:
            name, joined, value = word.partition("=")
            if not word.startswith("-"):
                given.files.append(word)
                continue
            if name not in known:
                given.faults.append(f"unknown flag {word[:40]!a}; --help lists those that the stand-in takes")
                continue
            spelling, typed = known[name], [word]
            if " " in spelling and not joined:
                typed.append(value := next(rest, ""))
            may_join = "=" in spelling or name.startswith("--")
            if (joined and not may_join) or bool(value) != (spelling != name):
                given.faults.append(f"expected `{spelling}`")
            elif spelling in self.refused:
                given.faults.append(f"{name} asks for {self.refused[spelling]}, which no stand-in gives")
            elif spelling in self.needing_real and not wrapping:
                asked = self.needing_real[spelling]
                given.faults.append(f"{name} asks for {asked}, which needs the real compiler: use --wrap")
            elif spelling not in self.honoured:
                given.for_real += typed
            given.flags[name] = value
        return given

    def help(self, name: str) -> list[str]:
        kinds = {
            "honoured": self.honoured,
            "ignored, or with --wrap passed on": self.tuning,
            "only with --wrap": self.needing_real,
            "refused": self.refused,
        }
        listed = [f"{kind}: {', '.join(flags)}" for kind, flags in kinds.items() if flags]
        return [f"usage: {name} {self.usage}", f"This is nnf2trace's verified stand-in for {name}.", *listed]


def only_file(files: Sequence[str]) -> Path:
    if len(files) != 1:
        raise InputError(f"expected one formula, not {len(files)}; see --help")
    return Path(files[0])
