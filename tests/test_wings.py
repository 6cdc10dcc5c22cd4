"""What import-linter cannot see: the C++, and the native modules that Python imports."""

import re

import pytest

from support import ROOT

PACKAGE = ROOT / "nnf2trace"


def found(pattern, folder, glob):
    paths = list((PACKAGE / folder).rglob(glob))
    assert paths
    return {name for path in paths for name in re.findall(pattern, path.read_text())}


@pytest.mark.parametrize(
    "folder, allowed",
    [
        ("core/native", {"basics", "form"}),
        ("formats/native/scan", {"scan"}),
        ("formats/native/dag", {"dag", "scan", "basics"}),
        ("checking/native/check", {"check", "scan"}),
        ("checking/native/query", {"query", "check", "scan"}),
    ],
)
def test_the_lower_wings_include_nothing_of_the_provers(folder, allowed):
    assert found(r'#include "([^"/]*)', folder, "*pp") <= allowed
    assert not found(r"#include <([^>]*\.\.[^>]*)", folder, "*pp")
    assert not found(r'import_\("nnf2trace[^"]*', folder, "*pp")


def test_the_checkers_import_only_their_own_native_code():
    assert found(r"nnf2trace\.(\w+)\.native", "checking", "*.py") == {"checking"}
    assert not found(r"nnf2trace\.(\w+)\.native", "checking/plain", "*.py")
    assert not found(r"normal_form|import_module", "checking", "*.py")
