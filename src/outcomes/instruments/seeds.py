"""The built-in instruments: one YAML file each, from which the dbt seeds are generated.

`make seeds` writes the seeds again.
"""

import csv
import io
from functools import cache
from pathlib import Path

import yaml

from outcomes.instruments.catalogue import COLUMNS, to_rows
from outcomes.instruments.definition import Instrument, plain
from outcomes.instruments.parsing import parse_instrument
from outcomes.resources import DBT_PROJECT

BUILTIN = Path(__file__).with_name("builtin")
SEEDS = DBT_PROJECT / "seeds"


@cache
def builtin_instruments() -> dict[str, Instrument]:
    # Every command reads these, and the C parser is ten times as fast as the one for users' files.
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return {
        path.stem: parse_instrument(yaml.load(path.read_bytes(), loader), path.name)
        for path in sorted(BUILTIN.glob("*.yml"))
    }


def read_published(name: str) -> list[dict[str, str]]:
    """Reads the published `links` between built-in instruments, or their item `parameters`."""
    with (BUILTIN.with_name("published") / f"{name}.csv").open(
        encoding="utf-8", newline=""
    ) as file:
        return list(csv.DictReader(file))


def generated_seeds() -> dict[Path, str]:
    seeds = {}
    for table, rows in to_rows(builtin_instruments().values()).items():
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(["instrument", *COLUMNS[table]])
        writer.writerows([_cell(value) for value in row.values()] for row in rows)
        seeds[SEEDS / f"builtin_{table}.csv"] = text.getvalue()
    return seeds


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    return plain(value) if isinstance(value, float) else value


def write_seeds() -> None:
    for path, text in generated_seeds().items():
        path.write_text(text, encoding="utf-8", newline="")
