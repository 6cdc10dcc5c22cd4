"""The program by itself, on files."""

import resource
import subprocess
from pathlib import Path

import pytest

from forgeries import WALK
from nnf2trace.core.numbers import digits

OR = "p cnf 2 1|1 2 0"
PROOF = f"p mice+ 2 2 1|{WALK}s 3 3"


@pytest.fixture
def run(program):
    def small_stack():
        resource.setrlimit(resource.RLIMIT_STACK, (2**18, 2**18))

    def run(formula, proof, piped=False):
        Path("f").write_text(formula.replace("|", "\n"))
        Path("p").write_text(proof := proof.replace("|", "\n"))
        command = [program, "f", "-" if piped else "p"]
        return subprocess.run(
            command, input=proof * piped, capture_output=True, text=True, preexec_fn=small_stack
        )

    return run


def said(done):
    assert done.returncode == 0, done.stderr
    return dict(line.split(" ", 1) for line in done.stdout.splitlines())


def weighing(*weights):
    return (
        "".join(f"c p weight {literal} {w} 0|" for literal, w in zip((1, -1, 2, -2), weights, strict=True))
        + OR
    )


@pytest.mark.parametrize("piped", [False, True])
def test_it_prints_its_bounds(run, piped):
    assert run(OR, PROOF, piped).stdout == "s VERIFIED\nfewest 3\nmost 3\n"


@pytest.mark.parametrize(
    "weights, weight",
    [
        (("0.3", "7e-1", "1/4", "+.75"), "19/40"),
        (("-2", "1.5E+1", "3", "-1/3"), "119/3"),
        (("0 1", "1", "1/2 1/2", "2"), "0 3"),  # i (1+i)/2 + 2i + (1+i)/2
    ],
)
def test_it_reads_the_competitions_weights(run, weights, weight):
    answer = said(run(weighing(*weights), PROOF))
    assert answer["lightest"] == answer["heaviest"] == weight


def test_it_gives_weighted_bounds_only_if_no_weight_is_negative(run):
    interval = "p mice+ 2 2 1|b 1 0|u 1 0 1 -2 0|s 1 4"
    answer = said(run(weighing(1, 2, 3, 4), interval))
    assert (answer["lightest"], answer["heaviest"]) == ("4", "21")
    assert "lightest" not in said(run(weighing(1, -2, 3, 4), interval))


@pytest.mark.parametrize("piped", [False, True])
def test_each_walk_reuses_parts_by_its_own_names(run, piped):
    once = "b 1 0|d 1 2 3 0|b 2 0|u 2 0 2 0|u 3 0 3 0|b 1 0|r 2|"
    other = "b 1 0|d 1 2 3 0|b 1 0|d 2 3 0|b 1 0|u 3 0 3 0|b 1 0|r 3|b 2 0|u 2 0 2 0|r 3|"
    answer = said(run("p cnf 3 0", f"p mice+ 2 3 0|{once}c x|x|{other}s 3 8", piped))
    assert (answer["fewest"], answer["most"]) == ("3", "8")


def test_a_carriage_return_ends_a_comment(run):
    assert said(run("p cnf 2 1\r\nc see\r1 2 0", PROOF))["most"] == "3"


@pytest.mark.parametrize(
    "formula, proof, message",
    [
        (f"\ufeff{OR}", PROOF, "f:1: this is not plain ASCII"),
        ("1 2 0", PROOF, "f:1: expected the header"),
        ("p cnf 2 1|1 3 0", PROOF, "f:2: variable 3 is beyond"),
        ("p cnf 2 1||1 x 0", PROOF, 'f:3: expected a number, found "x"'),
        ("p cnf 2000000 0", PROOF, "f:1: the formula is past the formal checker's limit"),
        (f"{OR}|w 1 0.5", PROOF, 'f:3: expected a number, found "w"'),
        (f"{OR}|c weights 1 2 3 4", PROOF, "f:3: this comment may change the question"),
        (f"{OR}|c p weight 1 0.5 0", PROOF, "f:3: literal 1 has a weight, and needs one for -1"),
        (f"{OR}|c p show 3 0", PROOF, "f:3: there is no variable 3"),
        (weighing(1, "1/0", 1, 1), PROOF, 'f:2: "1/0" is no weight'),
        (OR, "", "p:1: the proof is empty"),
        (OR, "p st 2 1 0", "p:1: the formal checker reads only proofs in mice+"),
        (OR, "p mice+ 3 2 1", "p:1: this is version 3"),
        (OR, "p mice+ 2 2 1|c so far|b 1", "p:3: the line ends where a number is expected"),
        (OR, "p mice+ 2 2 1|z 1 0", "p:2: expected the end of the line"),
        (OR, "p mice+ 2 2 1|z 99999999999999999999", "p:2: a number is past the limit"),
        (OR, "p mice+ 2 2 1|y 1", 'p:2: "y" starts no line'),
    ],
)
def test_a_malformed_file_is_named_with_its_line(run, formula, proof, message):
    done = run(formula, proof)
    assert (done.returncode, done.stdout) == (2, "") and done.stderr.startswith(message)


def test_shards_must_cover_each_assignment_once(program, run):
    run(OR, "")
    Path("shards").mkdir()
    Path("shards/low").write_text("p mice+ 2 2 2\nb 0 2 1 0\ns 1 1\n")
    Path("shards/high").write_text("p mice+ 2 2 2\nb 0 2 0\ns 2 2\n")

    def check(*shards):
        Path("shards/manifest").write_text("".join(f"shard {shard} 0\n" for shard in shards))
        return subprocess.run([program, "f", "shards"], capture_output=True, text=True)

    assert said(check("high 1", "low -1"))["fewest"] == "3"
    assert "[S-3]" in check("low -1").stderr
    assert "[S-2]" in check("low -1", "high 1", "high 1").stderr
    assert "[B-3]" in check("low 1", "high -1").stderr


def words(numbers):
    return " ".join(map(str, numbers))


def test_long_lines_and_many_parts_need_no_stack(run):
    n = 30_000
    clause, pairs = words(range(1, n + 1)), [f"{v} {v + 1} 0" for v in range(n + 1, 3 * n, 2)]
    parts = "".join(f"d {n + 2 * i + 1} 0|b 0 {i + 2} 0|b 0 0|" for i in reversed(range(n)))
    lower, upper = digits(3**n), digits(3**n * 2**n)
    proof = f"p mice+ 2 {3 * n} {n + 1}|l {n + 2} {clause} 0 1 0|b {n + 1} 0|{parts}u 1 0 {clause} 0|s {lower} {upper}"
    assert said(run("|".join([f"p cnf {3 * n} {n + 1}", f"{clause} 0", *pairs]), proof))["most"] == upper


def test_a_deep_proof_needs_no_stack(run):
    depth = 50_000
    proof = f"p mice+ 2 2 1|{'b 1 0|k 1 0 0 0|' * depth}{WALK}s 3 3"
    assert said(run(OR, proof, piped=True))["most"] == "3"
