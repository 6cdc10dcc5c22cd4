"""A model gives the same formula however its file is saved, and XML reaches for nothing outside it."""

import gzip
import io
import re
from pathlib import Path

import pytest

from nnf2trace import InputError, encode, read_formula
from random_models import RandomFeatures, file, mentions, tree_text
from support import SAMPLES, cli, written

DECLARATION = '<?xml version="1.0" encoding="{}"?>\n'
TEXTS = {
    "fault tree": (SAMPLES / "cooling.xml").read_text().partition("\n")[2].replace("Leak", "Fuite-côté"),
    "uvl": (SAMPLES / "shop.uvl").read_text().replace("Bell", "Glöckchen"),
    "featureide": RandomFeatures(5, for_xml=True).xml().replace("F", "Fé"),
}
SAVINGS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "Windows": lambda text: text.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "blanks": lambda text: ("\n \n" + text.replace("\n", " \t\n\n")).encode(),
    "tabs": lambda text: text.replace("    ", "\t").rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}
XML_SAVINGS = {
    "Latin-1": lambda text: (DECLARATION.format("ISO-8859-1") + text).encode("latin-1"),
    "Mac": lambda text: (DECLARATION.format("macintosh") + text).encode("mac-roman"),
    "UTF-16, declared": lambda text: (DECLARATION.format("UTF-16") + text).encode("utf-16"),
    "a stale declaration": lambda text: ("\n" + DECLARATION.format("ISO-8859-1") + text).encode("utf-16"),
    "UTF-8, declared as UTF-16": lambda text: (DECLARATION.format("utf-16") + text).encode(),
    "references": lambda text: text.encode("ascii", "xmlcharrefreplace"),
    "one line": lambda text: re.sub(r">\s+<", "><", text).replace('"', "'").encode(),
    "comments": lambda text: f'<!-- a -->\n<!DOCTYPE m SYSTEM "absent.dtd">{text}'.replace(
        "\n", "<!---->"
    ).encode(),
}


@pytest.mark.parametrize("kind", TEXTS)
def test_saving_changes_nothing(kind):
    text = TEXTS[kind]
    assert not text.isascii()
    for name, save in (SAVINGS if kind == "uvl" else SAVINGS | XML_SAVINGS).items():
        assert written(encode, io.BytesIO(save(text))) == written(encode, file(text)), name


def test_a_guessed_encoding_gets_a_notice():
    with pytest.warns(match=r":17: this line is not UTF-8"):
        read_formula(io.BytesIO(TEXTS["uvl"].encode("cp1252")))


def test_a_model_comes_through_a_pipe():
    assert cli("certify", "-", input=TEXTS["uvl"]).stdout == cli("certify", SAMPLES / "shop.uvl").stdout != ""


@pytest.mark.parametrize(
    ("prologue", "cause"),
    [
        (
            '<!DOCTYPE m [<!ENTITY x "1"><!ENTITY y "&x;&x;">]>',
            "XML entities, such as `x`, are not supported",
        ),
        ('<!DOCTYPE m [<!ENTITY x SYSTEM "digit">]>', "XML entities, such as `x`, are not supported"),
        (
            '<!DOCTYPE m [<!ENTITY % p SYSTEM "digit.dtd">%p;]>',
            "XML entities, such as `p`, are not supported",
        ),
        ('<!DOCTYPE m SYSTEM "digit.dtd">', "undefined entity"),
        ("", "undefined entity"),
    ],
)
def test_entities_are_neither_expanded_nor_fetched_nor_dropped(prologue, cause):
    Path("digit").write_text("1")
    Path("digit.dtd").write_text('<!ENTITY x "1">')
    with pytest.raises(InputError, match=cause):
        read_formula(file(prologue + tree_text(mentions("a"), {"a": "0.&x;5"})))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("\n<opsa-mef>\n<model-data>\n", ":4: the XML is not well formed: it ends too early"),
        (
            DECLARATION.format("UTF-8") + "<opsa-mef>\n</opsa>",
            ":3: the XML is not well formed: mismatched tag",
        ),
        ("<html/>", ":1: this XML starts with `<html>`"),
        ("<opsa-mef/>", "there is no gate"),
    ],
)
def test_broken_xml_gets_its_line(text, said):
    with pytest.raises(InputError, match=said):
        read_formula(file(text))
