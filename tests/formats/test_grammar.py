from functools import partial
from random import Random

import pytest
from hypothesis import given, settings

from nnf2trace import InputError
from nnf2trace.formats import lark_parser
from nnf2trace.formats.grammar import grammar
from support import ROOT, seeds

NAMES = [
    path.stem for path in sorted((ROOT / "grammars").glob("*.lark")) if path.stem not in ("words", "uvl")
]
NUMBERS = ["0", "1", "7", "-3", "12", "2147483647", "-2147483647"]
ODD = [
    "2147483648",
    "99999999999999999999999",
    "-0",
    "007",
    "+1",
    "1.5",
    "-",
    "x",
    "c",
    "cnf",
    "3:",
    "\xe9",
    "1-2",
    "\0",
    "0:",
]
EXAMPLES = {
    "LABEL": ["4:"],
    "COMMENT": ["c", "c any \xff thing", "comment"],
    "WORD": ["0.5"],
    "TEXT": ["a b"],
}


def line(random, rules):
    words = []
    for word in random.choice(rules)[1]:
        pool = EXAMPLES.get(word) or (NUMBERS if word[0] in "IiLl" else [n for n in NUMBERS if n[0] != "-"])
        words += (
            [word[1:-1]]
            if word[0] == '"'
            else random.choices(pool, k=random.randrange(4) if word.islower() else 1)
        )
    if random.random() < 0.3:
        at = random.randrange(len(words))
        words[at : at + random.randrange(2)] = random.choices(ODD + NUMBERS, k=random.randrange(2))
    blanks = [" "] * 12 + ["\t", "  ", " \r", "", "\xa0"]
    return random.choice(["", "", " "]) + "".join(word + random.choice(blanks) for word in words) + "\n"


def outcome(reader, block):
    try:
        return list(reader(block, 5, "file"))
    except InputError as error:
        return str(error)


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=60)
@given(seeds)
def test_lark_and_the_native_scanner_give_the_same_rows_and_errors(name, seed):
    random, language = Random(seed), grammar(name)
    for _ in range(10):
        block = "".join(line(random, language.rules) for _ in range(2)).encode("latin-1")
        assert outcome(language.scan, block) == outcome(partial(lark_parser.rows, language.definition), block)


def test_a_syntax_error_says_where_and_what_was_expected():
    message = outcome(grammar("d4").scan, b"o 1 0\n1 2 x 0\n")
    assert message == "file:6: expected \"0\" or a literal, but found 'x'"


def test_the_fault_at_the_end_of_a_very_long_line_is_found():
    message = outcome(grammar("dimacs").scan, b"12 0 " * 1_000_000 + b"y\n")
    assert message.endswith("but found 'y'")
