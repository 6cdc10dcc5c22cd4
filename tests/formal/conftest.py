import pytest

import nnf2trace
from nnf2trace.checking import formal


@pytest.fixture(scope="session")
def program():
    try:
        return formal.program()
    except nnf2trace.InputError:
        pytest.skip("the formal checker is not installed")
