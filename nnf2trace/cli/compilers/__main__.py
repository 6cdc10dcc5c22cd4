from nnf2trace.cli.compilers.main import dispatch
from nnf2trace.cli.main import run

run(dispatch)
