"""Modules that others import but seldom use. Loading them would take a tenth of a short run."""

import sys
from importlib import import_module
from types import ModuleType


def defer(name: str) -> None:
    """From now on, `import NAME` gives a module that loads the real one when something in it is asked for."""

    def find(attribute: str) -> object:
        if sys.modules.get(name) is waiting:
            del sys.modules[name]
        return getattr(import_module(name), attribute)

    waiting = ModuleType(name)
    vars(waiting)["__getattr__"] = find
    sys.modules.setdefault(name, waiting)
