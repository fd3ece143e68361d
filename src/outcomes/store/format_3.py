"""Bringing a store of format 3, or an earlier one, up to date. It is safe to repeat."""

from pathlib import Path

import polars as pl

from outcomes.files import read_json, write_json
from outcomes.settings.checks import FILE_NAME
from outcomes.store.places import as_recorded

_QUARTERS_INTO_YEAR = {"april": 1, "july": 2, "october": 3}


def migrate(store: Path) -> None:
    """Makes the paths inside the workspace relative, and gives each return a record of its own."""
    for name in ("pages.json", "exports.json"):
        if places := read_json(store / name, []):
            write_json(store / name, sorted({_relative(store.parent, each) for each in places}))
    if files := read_json(store / "exported.json", {}):
        moved = {_relative(store.parent, path): each for path, each in files.items()}
        write_json(store / "exported.json", moved)
    for path in store.glob("returns/*.parquet"):
        record = store / "return_records" / f"{path.stem}.json"
        if not record.exists():
            figures = pl.read_parquet(path, glob=False)
            episodes = pl.read_parquet(store / "return_episodes" / path.name, glob=False)
            month = _month_that_starts_years(figures, episodes)
            settings = {"periods": {"year_starts": month}} if month else {}
            write_json(record, {"name": figures["name"][0], "settings": settings})


def _relative(root: Path, place: str) -> str:
    """These formats kept whole paths, and the workspace may have been moved or copied since.

    A folder above the path was this workspace if it is gone or is a workspace, and if the rest of
    the path is found here.
    """
    path = Path(place)
    if path.is_absolute() and not path.is_relative_to(root):
        for above in reversed(path.parents):
            here = root / path.relative_to(above)
            if (not above.exists() or (above / FILE_NAME).exists()) and here.exists():
                return as_recorded(root, here)
    return as_recorded(root, place)


def _month_that_starts_years(figures: pl.DataFrame, episodes: pl.DataFrame) -> str | None:
    """Finds when a return's years such as 2024-25 began, if only one month gives their counts."""
    years = figures.filter(pl.col("period").str.contains(r"^\d{4}-\d\d$"), level="overall")
    sent = years.select("standard", "indicator", "n", year=pl.col("period").str.head(4).cast(int))
    counted = episodes.filter("is_in_rate")
    errors = {}
    for month, n_quarters in _QUARTERS_INTO_YEAR.items():
        year, quarter = (pl.col("quarter").str.slice(*at).cast(int) for at in ((0, 4), (6, 1)))
        its_year = pl.when(quarter > n_quarters).then(year).otherwise(year - 1)
        found = counted.group_by("standard", "indicator", year=its_year).len()
        both = sent.join(found, ["standard", "indicator", "year"], "left").fill_null(0)
        errors[month] = (both["n"] - both["len"]).abs().sum()
    best = [month for month, error in errors.items() if error == min(errors.values())]
    return best[0] if len(best) == 1 else None
