import pytest

import nnf2trace
from nnf2trace.checkers import formal


@pytest.fixture(scope="session")
def program():
    try:
        return formal.program()
    except nnf2trace.InputError:
        pytest.skip("the formal checker is not installed")
