import bz2
import codecs
import gzip
import io
import lzma
import os
import stat
import tempfile
import threading
from pathlib import Path

import pytest

import nnf2trace
from nnf2trace import InputError, Notice, OutOfTime
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import writing
from nnf2trace.formats.source import opened
from support import SAMPLES, cli, written

BICYCLE = SAMPLES / "bicycle.cnf"


@pytest.mark.parametrize("suffix, module", [(".gz", gzip), (".xz", lzma), (".BZ2", bz2)])
def test_a_suffix_compresses(suffix, module):
    nnf2trace.compile(BICYCLE, f"dag{suffix}")
    assert module.decompress(Path(f"dag{suffix}").read_bytes()).decode() == written(
        nnf2trace.compile, BICYCLE
    )


def test_another_archives_suffix_gets_a_notice():
    with pytest.warns(Notice, match="plain text"):
        nnf2trace.compile(BICYCLE, "dag.zst")


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o750], ids=oct)
def test_a_file_keeps_its_mode_and_its_draft_is_no_more_open(mode):
    Path("out").touch()
    os.chmod("out", mode)
    os.symlink("out", "link")
    with writing("link") as write:
        write(b"new")
        assert {stat.S_IMODE(path.stat().st_mode) for path in Path().iterdir()} == {mode}
    assert (Path("out").read_text(), stat.S_IMODE(os.stat("out").st_mode)) == ("new", mode)


@pytest.mark.parametrize("name", ["new/", ".", "x" * 300, "loop"], ids=lambda name: name[:5])
def test_a_name_that_no_file_can_have_is_refused_before_the_work(name):
    os.symlink("loop", "loop")
    with pytest.raises(InputError, match="cannot write it"), writing(name):
        pytest.fail("the work began")
    assert os.listdir() == ["loop"]


def test_dev_stdout_does_not_replace_the_log_behind_it():
    Path("log").write_text("earlier\n")
    with open("log", "a") as log:
        cli("compile", BICYCLE, "-o", "/dev/stdout", stdout=log, capture_output=False)
    assert Path("log").read_text() == "earlier\n" + written(nnf2trace.compile, BICYCLE)


def test_text_files_of_any_class():
    with tempfile.NamedTemporaryFile("w") as one, codecs.getwriter("utf-8")(open("two", "wb")) as two:
        for file in (one, two):
            nnf2trace.compile(BICYCLE, file)
            assert nnf2trace.certify(BICYCLE, file.name).count == 22
    with pytest.raises(InputError, match="binary mode"):
        nnf2trace.count(io.TextIOWrapper(io.BytesIO(b"c \xff\np cnf 1 0\n"), "utf-8"))


def test_a_timeout_ends_the_wait_for_a_reader():
    os.mkfifo("pipe")
    with pytest.raises(OutOfTime), writing("pipe", Clock.start(0.05)):
        pytest.fail("there is no reader")
    stalled = os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)
    with pytest.raises(OutOfTime), writing("pipe", Clock.start(0.05)) as write:
        write(bytes(2**22))
    os.close(stalled)


@pytest.mark.parametrize("mode, sent", [("rb", b""), ("rb", b"p cnf 2 1\n1 "), ("r", b"")])
def test_a_timeout_ends_the_wait_for_a_writer(mode, sent):
    near, far = os.pipe()
    os.write(far, sent)
    with open(near, mode) as silent, pytest.raises(OutOfTime, match=r"after 0\.05 s"):
        nnf2trace.count(silent, timeout=0.05)
    os.close(far)


def test_a_named_pipe_carries_everything_to_a_reader_that_was_there_first():
    def send():
        with writing("pipe", Clock.start(600)) as write:
            write(data)

    def start_once(_):
        if sender.ident is None:
            sender.start()

    data = b"".join(b"%d\n" % n for n in range(200_000))
    os.mkfifo("pipe")
    sender = threading.Thread(target=send)
    with opened("pipe", Clock.start(600, start_once)) as source:
        assert b"".join(block for _, block in source.blocks()) == data
    sender.join()
