"""How a command ends if its exit status is not 0: in words on standard error, and for `--json` as an object."""

from contextlib import suppress

from nnf2trace.cli.printing import say, show
from nnf2trace.core.errors import Error, WrongDag

_KEYS = ("file", "line", "node", "condition", "assignment")


class Different(WrongDag):
    """From `equivalent`. That is an answer too, so its own keys stay beside `error`."""

    keys: dict[str, object]


def fail(error: Error, *, as_json: bool) -> int:
    """Returns the exit status."""
    say(str(error))
    if as_json:
        import json

        known = {key: value for key in _KEYS if (value := getattr(error, key, None)) not in (None, "")}
        described = {"status": error.status, "message": error.message.removesuffix(":"), **known}
        with suppress(Error):  # standard output may be what has failed
            show([json.dumps({**(error.keys if isinstance(error, Different) else {}), "error": described})])
    return error.status
