"""The manual's examples: `console` blocks run in order in one folder, and `pycon` blocks as doctests."""

import doctest
import os
import re
import shutil
import subprocess
import sys

import pytest

import generate
import library_reference
import nnf2trace
from instances import brute_force
from nnf2trace import read_formula
from support import ROOT, SAMPLES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md")), ROOT / "CONTRIBUTING.md"]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name
)
def test_commands(page):
    if page.name == "problog.md":
        pytest.importorskip("problog")
    shutil.copytree(SAMPLES, "samples")
    environment = os.environ | {
        "PATH": os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    }
    for command, shown in re.findall(
        r"^\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks(page, "console")), re.MULTILINE
    ):
        if ".svg" in command and not shutil.which("dot"):
            continue
        done = subprocess.run(
            ["bash", "-o", "pipefail", "-c", command], capture_output=True, text=True, env=environment
        )
        assert done.returncode == shown.startswith("nnf2trace: "), (command, done.stderr)
        said = done.stderr if done.returncode else done.stdout
        assert not shown or doctest.OutputChecker().check_output(shown, said, doctest.ELLIPSIS), (
            command,
            said,
        )


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "pycon")], ids=lambda page: page.name
)
def test_library_examples(page):
    shutil.copytree(SAMPLES, "samples")
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert tried and not failed


def test_links_lead_somewhere():
    links = [
        page.parent / target for page in PAGES for target in re.findall(r"\]\(([^)#]+)", page.read_text())
    ]
    assert links and [link for link in links if not link.exists()] == []


def test_the_librarys_reference_is_that_of_the_docstrings():
    assert (ROOT / "docs/reference/functions.md").read_text() == library_reference.page()


def test_each_page_is_in_the_sites_menu_and_on_its_first_page():
    pages = {path.relative_to(ROOT / "docs").as_posix() for path in (ROOT / "docs").rglob("*.md")}
    assert set(re.findall(r"\S+\.md", (ROOT / "mkdocs.yml").read_text())) == pages
    assert set(re.findall(r"\]\(([^)#]+)", (ROOT / "docs/index.md").read_text())) == pages - {"index.md"}


def test_the_version_is_the_same_everywhere():
    assert f'\nversion = "{nnf2trace.__version__}"\n' in (ROOT / "pyproject.toml").read_text()
    assert f"\nversion: {nnf2trace.__version__}\n" in (ROOT / "CITATION.cff").read_text()


def test_ci_runs_the_readmes_test_command():
    (command,) = [line for line in blocks(ROOT / "README.md", "sh")[1].splitlines() if "pytest" in line]
    assert command in (ROOT / ".ci/run").read_text()


def test_the_samples_are_the_generators():
    for name, size in [("bicycle", 0), ("queens", 6), ("pigeons", 10), ("xor-pairs", 6)]:
        assert (SAMPLES / f"{name}.cnf").read_text() == generate.FAMILIES[name](size)
    assert brute_force(read_formula(SAMPLES / "bicycle.cnf")) == 22
