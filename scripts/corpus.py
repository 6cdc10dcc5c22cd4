"""A folder of real formulas, with tables of their counts. A count that nobody knows is listed as `?`.

formulas.tsv (columns name, set and count) lists formulas/NAME.cnf, and dags.tsv (columns dag and formula) their DAGs.
A set may instead have a table SET.tsv and a folder SET/ of its own. That of the competition has a column
`log10 count` in place of the count. A set with only a folder has no known counts. A model is NAME.uvl or NAME.xml.
Any file but a table may be compressed, as NAME.xz.
"""

import csv
import lzma
from pathlib import Path
from typing import NamedTuple

Row = dict[str, str]


class Instance(NamedTuple):
    name: str
    file: Path
    models: str | None  # the unweighted count
    row: Row


def table(path: Path) -> list[Row]:
    with open(path, newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def located(path: Path) -> Path:
    return path if path.exists() else path.with_name(f"{path.name}.xz")


def contents(path: Path) -> bytes:
    return lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()


def _rows(folder: Path) -> list[Row]:
    if (listing := folder.with_name(f"{folder.name}.tsv")).exists():
        return table(listing)
    return [{"name": Path(path.name.removesuffix(".xz")).stem} for path in sorted(folder.iterdir())]


def instances(corpus: Path, *sets: str) -> list[Instance]:
    found = []
    for name in sets:
        folder = name if (corpus / name).is_dir() else "formulas"
        for row in _rows(corpus / folder):
            if row.get("set", name) == name:
                files = [located(corpus / folder / f"{row['name']}.{kind}") for kind in ("cnf", "uvl", "xml")]
                file = next(filter(Path.exists, files), files[0])
                models = None if row.get("count", "?") == "?" else row["count"]
                found.append(Instance(row["name"], file, models, row))
    return found
