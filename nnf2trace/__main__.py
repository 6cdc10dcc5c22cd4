from nnf2trace.cli.main import run

run()
