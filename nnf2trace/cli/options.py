"""The parser of a command, and the flags that several commands have."""

import argparse
from collections.abc import Sequence
from functools import partial
from itertools import takewhile
from typing import NoReturn

from nnf2trace.api.arguments import DAG_FORMATS, PROOF_FORMATS
from nnf2trace.core.errors import InputError
from nnf2trace.proving.budgets import DEFAULT_GIGABYTES

_HELP_COLUMNS = 100  # as the descriptions are wrapped; to ask the terminal, argparse would import shutil


class Parser(argparse.ArgumentParser):
    """A command's docstring is its help: a description, and then `examples:`."""

    def __init__(self, command: str, doc: str) -> None:
        description, mark, examples = doc.partition("examples:")
        super().__init__(
            f"nnf2trace {command}",
            description=description,
            epilog=mark + examples,
            formatter_class=partial(argparse.RawDescriptionHelpFormatter, width=_HELP_COLUMNS),
            allow_abbrev=False,
        )
        self.set_defaults(json=False)
        self.common = self.add_argument_group("common options")
        self.common.add_argument("--timeout", type=float, metavar="S", help="stop after S seconds")
        self.flag("--quiet", "no progress bar and no notices", self.common)
        self.flag(
            "--verbose", "say what is planned and found, and the time and memory of each stage", self.common
        )

    def takes_value(self, option: str) -> bool | None:
        """None if it has no such option."""
        action = self._option_string_actions.get(option)
        return None if action is None else action.nargs != 0

    def parse(self, arguments: Sequence[str]) -> argparse.Namespace:
        if {"-h", "--help"}.isdisjoint(arguments):
            self.usage = ""  # or argparse would lay it out in advance, for errors that do not show it
        words: list[str] = []
        for word in arguments:  # argparse would take the value in `--assume -Light` for a flag
            is_value = (
                words[-1:] == ["--assume"] and word not in self._option_string_actions and word[:2] != "--"
            )
            words.append(f"{words.pop()}={word}" if is_value else word)
        self._refuse_misspelt(words)
        options = self.parse_intermixed_args(words)
        if getattr(options, "assume", None):
            options.assume = ",".join(filter(None, options.assume))
        return options

    def _refuse_misspelt(self, words: Sequence[str]) -> None:
        """First, since argparse would take such an option's value for a file, and complain of that."""
        for word in takewhile(lambda word: word != "--", words):
            name = word.partition("=")[0]
            if name.lstrip("-")[:1].isalpha() and name[0] == "-" and self.takes_value(name) is None:
                if name[1] != "-" and self.takes_value(name[:2]) and self.takes_value(f"-{name}") is None:
                    continue  # as in -oFILE
                from difflib import get_close_matches

                known = [option.lstrip("-") for option in self._option_string_actions if option[1] == "-"]
                bare = name.lstrip("-").lower()
                if close := get_close_matches(bare, known, 1, 0.75) or [
                    o for o in known if o.startswith(bare)
                ]:
                    raise InputError(f"`{self.prog}` has no option {name}; did you mean --{close[0]}?")
                self.error(f"there is no option {name}")

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see `{self.prog} --help`")

    def flag(self, name: str, text: str, group: argparse._ArgumentGroup | None = None) -> None:
        (group or self).add_argument(name, action="store_true", help=text)

    def formula(
        self, strict: str = "refuse a header whose number of clauses is wrong", optional: bool = False
    ) -> None:
        self.add_argument(
            "formula",
            metavar="FORMULA",
            nargs="?" if optional else None,
            help="a DIMACS file, a fault tree or a feature model; - for standard input",
        )
        self.flag("--strict", strict)

    def output(self, what: str) -> None:
        self.add_argument("-o", "--output", metavar="FILE", default="-", help=f"write {what} here")

    def proof_format(self, default: str) -> None:
        self.add_argument("--format", choices=PROOF_FORMATS, help=f"of the proof (default: {default})")

    def dag_format(self, default: str | None) -> None:
        self.add_argument(
            "--to",
            choices=DAG_FORMATS,
            default=default,
            required=not default,
            help="the DAG's format" + f" (default: {default})" * bool(default),
        )

    def cluster(self) -> None:
        self.add_argument("--jobs", type=int, default=1, metavar="N", help="processes to use (default: 1)")
        self.add_argument("--scheduler", metavar="ADDRESS", help="use the workers of this Dask scheduler")

    def search(self) -> None:
        self.add_argument(
            "--no-preprocess", dest="preprocess", action="store_false", help="take the formula as it is"
        )
        self.memory("forget what is oldest, to stay within this")

    def memory(self, text: str) -> None:
        self.add_argument("--memory", metavar="SIZE", help=f"{text} (default: {DEFAULT_GIGABYTES}G)")

    def question(self) -> None:
        self.add_argument(
            "--show",
            metavar="VARIABLES",
            help="project on these: a list like 1,2,7-9 or Motor,Bell, `ind` for `c ind`, `concrete` or `none`",
        )
        self.flag("--unprojected", "ignore the formula's shown variables")
        self.fault_tree()

    def fault_tree(self) -> None:
        self.add_argument(
            "--top", metavar="GATE", help="of a fault tree: the gate whose probability is wanted"
        )
        self.add_argument(
            "--mission-time", metavar="HOURS", help="of a fault tree: the time for its failure rates"
        )

    def assumptions(
        self, text: str = "only the models that hold these: numbers or names, like 3,-7 or Bell,-Light"
    ) -> None:
        self.add_argument("--assume", action="append", metavar="LITERALS", help=text)

    def query(self) -> None:
        self.formula()
        self.add_argument(
            "dag", metavar="DAG", nargs="?", help="a compiler's output to follow, or a kept proof to check"
        )
        self.assumptions()
        self.search()
        self.answers()
        self.question()

    def answers(self) -> None:
        self.flag("--unweighted", "ignore the formula's weights")
        self.flag("--json", "print one JSON object", self.common)
