"""The stand-ins in front of a compiler that may be wrong."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from stand_in_support import CALLS, OUT, first_on_path, install, mock_compiler, script, stand_in, write
from support import CORPUS, corpus_formula, needs_shared, table, unpacked

SOUND = {"d4": "o  1 0|t 2 0|1 2 1 0|1 2 -1 2 0", "c2d": "nnf 5 99 2|L 1|L -1|L 2|A 2 1 2|O 0  2 0 3"}
WRONG = {"d4": "o 1 0|t 2 0|1 2 1 0|1 2 -1 -2 0", "c2d": "nnf 5 4 2|L 1|L -1|L -2|A 2 1 2|O 1 2 0 3"}
DEFECTIVE = [row for row in table(CORPUS / "dags.tsv") if row["dag"].startswith("defective/")]


def format_of(name):
    return "d4" if name == "d4" else "c2d"


@pytest.fixture(autouse=True)
def only_our_compilers(in_scratch_folder, monkeypatch):
    monkeypatch.setenv("PATH", os.defpath)
    write("f.cnf", "p cnf 2 1|1 2 0")


@pytest.mark.parametrize("name", CALLS)
def test_a_sound_dag_is_passed_on_byte_for_byte(name, monkeypatch):
    mock_compiler(monkeypatch, name, write("dag", SOUND[format_of(name)]))
    install(monkeypatch, wrap=True)
    subprocess.run([name, *CALLS[name]], check=True, capture_output=True)
    assert OUT.read_bytes() == Path("dag").read_bytes()


@pytest.mark.parametrize("name", CALLS)
def test_a_wrong_dag_is_stopped_with_a_witness(name, monkeypatch, capfd):
    mock_compiler(monkeypatch, name, write("dag", WRONG[format_of(name)]), then="echo s 3")
    write(OUT, SOUND["c2d"])
    assert stand_in("wrap", name, *CALLS[name]) == 1
    printed, said = capfd.readouterr()
    assert re.search(rf"the DAG of .*real/{name}.*\nv -1 -?2 0\n$", said) and not printed and not OUT.exists()


def test_version_2_of_d4_is_called_in_its_own_words(monkeypatch):
    for dag, status in [(SOUND, 0), (WRONG, 1)]:
        mock_compiler(monkeypatch, "d4", write("dag", dag["d4"]))
        assert stand_in("wrap", "d4", "--input=f.cnf", "-m", "counting", "--solver=glucose") == status
        assert (
            Path("asked").read_text().startswith("--solver=glucose -i f.cnf -m ddnnf-compiler --dump-ddnnf ")
        )


def test_a_wrong_model_that_weighs_nothing_is_wrong(monkeypatch):
    mock_compiler(monkeypatch, "d4", write("dag", WRONG["d4"]))
    assert stand_in("wrap", "d4", *CALLS["d4"], f"-wFile={write('weights', '-1 0')}") == 1


@pytest.mark.parametrize(
    "flags, dag, status, cause",
    [
        ("-smoothNNF", SOUND["c2d"], 1, "not smooth"),
        ("", SOUND["c2d"].replace("nnf 5", "nnf 3"), 1, "would not find its root"),
        ("", SOUND["c2d"].replace("|L 2", "|c two|L 2"), 1, ":4: clients expect a node"),
        ("", "c made by a mock|" + SOUND["c2d"], 1, ":1: clients expect the header"),
        ("", SOUND["c2d"].rpartition("|")[0], 2, "5 nodes"),
        ("", SOUND["d4"], 2, "in d4's format"),
        ("", "", 2, "no nodes"),
    ],
)
def test_a_dag_that_a_client_would_misread_is_stopped(flags, dag, status, cause, monkeypatch, capfd):
    mock_compiler(monkeypatch, "dsharp", write("dag", dag))
    assert stand_in("wrap", "dsharp", *flags.split(), *CALLS["dsharp"]) == status
    assert cause in capfd.readouterr().err and not OUT.exists()


def test_a_file_with_no_node_is_stopped(monkeypatch, capfd):
    """dsharp writes it both for true and for false."""
    write("f.cnf", "p cnf 2 1|0")
    mock_compiler(monkeypatch, "dsharp", write("dag", "nnf 0 0 2"))
    assert stand_in("wrap", "dsharp", *CALLS["dsharp"]) == 1
    assert "it has no node" in capfd.readouterr().err


def test_only_smooth_all_needs_the_free_variables(monkeypatch):
    write("f.cnf", "p cnf 2 1|1 0")
    mock_compiler(monkeypatch, "c2d", write("dag", "nnf 1 0 2|L 1"))
    assert [stand_in("wrap", "c2d", flag, *CALLS["c2d"]) for flag in ("-smooth", "-smooth_all")] == [0, 1]


def test_the_count_is_the_proved_one_and_the_other_lines_are_the_compilers(monkeypatch, capfd):
    mock_compiler(monkeypatch, "d4", write("dag", SOUND["d4"]), then="echo c 7 decisions; echo s 4")
    assert stand_in("wrap", "d4", "f.cnf", "-mc", "-vh=MOM", "-drat=proof") == 0
    assert capfd.readouterr().out == "c 7 decisions\nc verified by nnf2trace\ns 3\n"
    assert Path("asked").read_text().startswith("-vh=MOM -drat=proof f.cnf -dDNNF -out=")


@pytest.mark.parametrize(
    "then, cause",
    [
        ("echo sorry; exit 7", "status 7; its last line was 'sorry'"),
        ("kill -9 $$", "signal 9"),
        ('rm "$out"', "wrote no DAG"),
    ],
)
def test_a_compiler_that_fails(then, cause, monkeypatch, capfd):
    mock_compiler(monkeypatch, "d4", write("dag", SOUND["d4"]), then)
    assert stand_in("wrap", "d4", *CALLS["d4"]) == 2
    assert cause in capfd.readouterr().err and not OUT.exists()


def test_the_compiler_is_ended_at_the_timeout(monkeypatch, capfd):
    mock_compiler(monkeypatch, "dsharp", write("dag", SOUND["c2d"]), then="echo $$ > pid; exec sleep 100")
    assert stand_in("wrap", "dsharp", "-t", "1", *CALLS["dsharp"]) == 0
    assert "TIMEOUT" in capfd.readouterr().out and not OUT.exists()
    with pytest.raises(ProcessLookupError):
        os.kill(int(Path("pid").read_text()), 0)


def test_no_stand_in_is_taken_for_the_real_compiler(monkeypatch, capfd):
    install(monkeypatch, "own")
    install(monkeypatch, "wrapping", wrap=True)
    Path("links").mkdir()
    Path("links/d4").symlink_to("../wrapping/d4")
    first_on_path(monkeypatch, "links")
    assert stand_in("wrap", "d4", *CALLS["d4"]) == 2
    assert "no real d4 on PATH" in capfd.readouterr().err


def test_a_script_that_calls_the_stand_in_again_is_no_endless_loop(monkeypatch, capfd):
    install(monkeypatch, "wrapping", wrap=True)
    script("scripts/d4", '[ -e again ] && exit 9; touch again; exec wrapping/d4 "$@"')
    first_on_path(monkeypatch, "scripts")
    assert stand_in("wrap", "d4", *CALLS["d4"]) == 2
    assert "no real d4 on PATH" in capfd.readouterr().err


def test_dsharp_serves_for_a_missing_cnf2ddnnf_unless_a_flag_needs_c2d(monkeypatch, capfd):
    mock_compiler(monkeypatch, "dsharp", write("dag", SOUND["c2d"]))
    assert stand_in("wrap", "cnf2dDNNF", "-reduce", *CALLS["c2d"]) == 0
    assert Path("asked").read_text().startswith("-Fnnf ") and OUT.read_bytes() == Path("dag").read_bytes()
    assert stand_in("wrap", "cnf2dDNNF", "-force", "first", *CALLS["c2d"]) == 2
    assert "no real cnf2dDNNF" in capfd.readouterr().err


@pytest.mark.parametrize(
    "words, cause", [("f.cnf -fpv=shown", "keeps hidden variables"), ("pipe", "cannot be a pipe")]
)
def test_what_cannot_be_wrapped(words, cause, capfd):
    os.mkfifo("pipe")
    assert stand_in("wrap", "d4", "-mc", *words.split()) == 2
    assert cause in capfd.readouterr().err


@needs_shared
@pytest.mark.parametrize("row", DEFECTIVE, ids=lambda row: row["formula"])
def test_published_defective_dags_are_stopped(row, monkeypatch, capfd):
    mock_compiler(monkeypatch, "dsharp", unpacked(CORPUS / row["dag"]))
    assert stand_in("wrap", "dsharp", "-Fnnf", OUT, unpacked(corpus_formula(row["formula"]))) == 1
    assert "the DAG of" in capfd.readouterr().err and not OUT.exists()
