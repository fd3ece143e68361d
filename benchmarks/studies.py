"""Simulated studies with a known truth, from a service's files to the marts.

Each function fills one workspace with several runs, refreshes it, and returns a row for each run.
A run has questionnaires of its own, so it is calibrated on its own answers alone.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
import yaml

import outcomes
from outcomes.analysis.fixed import read_fixed
from outcomes.analysis.targets import targets_of
from outcomes.analysis.versions import banks_of
from outcomes.instruments import builtin_instruments
from outcomes.psychometrics import ItemBank
from outcomes.psychometrics.arrays import Answers, Floats
from outcomes.settings import Settings
from outcomes.workspace import Workspace

TRUE_D = -0.86
N_BEFORE = 349
N_AFTER = 221
ANCHORS = (13, 14, 15)
"""These are the linking paper's effect size, its sample, and its three invariant symptoms."""
_CHANGES = """
select instrument, scale, d, d_low, d_high, is_in_doubt, status, better_d
from effect_sizes where metric = 'latent' and term = 'change' and level = 'overall'
order by instrument, scale
"""


class Study:
    """A workspace whose files have the same people on two occasions."""

    def __init__(self, root: Path, services: Sequence[str]) -> None:
        self.root = Workspace.create(root).root
        self.people = pl.DataFrame({"service": services}).with_row_index("person_id")
        self.settings: dict[str, Any] = {"occasions": ["pre", "post"]}
        self.answers: dict[str, dict[str, Any]] = {"pre": {}, "post": {}}

    def add(self, name: str, before: Answers, after: Answers, top: int, **keys: Any) -> None:
        """Adds a questionnaire whose answers run from 0 to `top`. A missed one is all -1."""
        n_items = before.shape[1]
        form = {"id": name, "higher_is": "worse", "items": n_items, "scales": {"total": {}}}
        form |= {"responses": list(range(top + 1))} | keys
        (self.root / "instruments" / f"{name}.yml").write_text(yaml.safe_dump(form))
        for occasion, answers in (("pre", before), ("post", after)):
            self.answers[occasion] |= {f"{name}_{n + 1}": answers[:, n] for n in range(n_items)}

    def refresh(self, first: int = 0, end: int | None = None, with_post: bool = True) -> None:
        """Loads the people from `first` to `end`, and builds the marts."""
        (self.root / "outcomes.yml").write_text(yaml.safe_dump(self.settings))
        for occasion in ("pre", "post") if with_post else ("pre",):
            answers = pl.DataFrame(self.answers[occasion]).select(pl.all().replace(-1, None))
            rows = self.people.hstack(answers).with_columns(occasion=pl.lit(occasion))
            outcomes.load(rows[first:end], f"{occasion}_{first}", self.root)
        outcomes.refresh(self.root)

    def read(self, sql: str) -> pl.DataFrame:
        return outcomes.read(sql, self.root)


def table_3() -> tuple[ItemBank, ItemBank]:
    """Returns the paper's 17 CAPS and 17 MPSS-SR symptoms, at baseline and afterwards."""
    target = targets_of(Settings(), builtin_instruments())["ptsd"]
    banks = banks_of(read_fixed("published", target, Path())["rows"], target, target.model)
    return banks["baseline"], banks["later"]


def traits(rng: np.random.Generator, n: int, change: float | Floats) -> tuple[Floats, Floats]:
    before = rng.normal(size=n)
    return before, 0.6 * before + rng.normal(change, 0.8, n)


def linked(
    root: Path,
    seeds: Sequence[int],
    anchors: bool = False,
    shifts: bool = True,
    true_parameters: bool = False,
    services: bool = False,
) -> pl.DataFrame:
    """Links two forms drawn from Table 3, and returns the latent change on each and on both.

    With `services`, seven of unequal size differ in their change, and the sicker leave more often.
    """
    sizes = [110, 70, 55, 45, 34, 20, 15] if services else [N_BEFORE]
    places = np.repeat(range(len(sizes)), sizes)
    study, banks = Study(root, [f"site {place}" for place in places]), table_3()
    banks = banks if shifts else (banks[0], banks[0])
    links = study.settings.setdefault("links", {})
    for seed in seeds:
        rng = np.random.default_rng(seed)
        own = rng.normal(0, 0.25, len(sizes))[places] if services else 0
        first, second = traits(rng, N_BEFORE, TRUE_D + own)
        before, after = banks[0].simulate(first, rng), banks[1].simulate(second, rng)
        severity = before.sum(axis=1) / before.sum(axis=1).std() if services else 0
        after[np.argsort(severity + rng.normal(0, 2, N_BEFORE))[N_AFTER:]] = -1
        names = [f"interview{seed}x", f"checklist{seed}x"]
        for name, items in zip(names, (slice(17), slice(17, None)), strict=True):
            study.add(name, before[:, items], after[:, items], top=1)
        link = links.setdefault(f"link{seed}", {"model": "2pl", "paired": True})
        link["scales"] = [f"{name}.total" for name in names]
        if anchors:
            link["anchors"] = [f"{names[0]}_{n}" for n in ANCHORS]
        if true_parameters:
            _give_parameters(study, f"link{seed}", names, banks)
    study.refresh()
    return study.read(_CHANGES).with_columns(pl.col("scale").str.replace(r"\d+x", ""))


def _give_parameters(study: Study, link: str, forms: list[str], banks: Sequence[ItemBank]) -> None:
    items = [f"{form}_{n + 1}" for form in forms for n in range(17)]
    rows = [
        {"item": item, "occasion": occasion, "parameter": parameter, "estimate": value}
        for occasion, bank in zip(("baseline", "later"), banks, strict=True)
        for parameter, values in (("slope", bank.slopes), ("threshold_1", bank.thresholds[:, 0]))
        for item, value in zip(items, values, strict=True)
    ]
    pl.DataFrame(rows).write_csv(study.root / f"{link}.csv")
    given = study.settings.setdefault("calibration", {"parameters": {}})
    given["parameters"][link] = f"{link}.csv"


def graded(rng: np.random.Generator, n_items: int, top: int, lowest: float = -1.5) -> ItemBank:
    """Draws items whose first thresholds lie around `lowest`."""
    thresholds = lowest + rng.uniform(-0.5, 0.5, (n_items, 1)) + 0.85 * np.arange(top)
    return ItemBank.from_thresholds(rng.uniform(1.2, 2.4, n_items), thresholds, graded=True)


def changed_meaning(
    root: Path, seeds: Sequence[int], n_shifted: int, change: float
) -> pl.DataFrame:
    """Gives 300 people a form like the PCL-5. Some items are 1 SD harder for the 200 who stay."""
    study = Study(root, ["North"] * 300)
    for seed in seeds:
        rng = np.random.default_rng(seed)
        bank, (first, second) = graded(rng, 20, top=4), traits(rng, 300, change)
        before, after = bank.simulate(first, rng), bank.simulate(second, rng)
        after[:, :n_shifted] = bank.simulate(second - 1, rng)[:, :n_shifted]
        after[200:] = -1
        study.add(f"form{seed}x", before, after, top=4, scales={"total": {"model": "grm"}})
    study.refresh()
    return study.read(_CHANGES)


def outgrown(root: Path, seeds: Sequence[int]) -> pl.DataFrame:
    """Freezes a short scale's calibration on 200 baselines, then measures 5,000 people by it."""
    study = Study(root, ["North"] * 5200)
    for seed in seeds:
        rng = np.random.default_rng(seed)
        bank, (first, second) = graded(rng, 7, top=3, lowest=-0.8), traits(rng, 5200, TRUE_D)
        answers = bank.simulate(first, rng), bank.simulate(second, rng)
        study.add(f"form{seed}x", *answers, top=3, scales={"total": {"model": "grm"}})
    study.refresh(end=200, with_post=False)
    study.refresh(first=200)
    return study.read(_CHANGES)


def three_services(
    root: Path,
    seeds: Sequence[int],
    better: float = 0,
    ticked: float = 0,
    copied: float = 0,
    dates: tuple[str, str] | None = None,
) -> pl.DataFrame:
    """Returns the finding on the service Odd, which may be `better` by so many SDs than two others.

    A share of its last forms may be `ticked` down the first column, or `copied` from the first.
    """
    services = np.repeat(["Odd", "North", "South"], [150, 250, 90])
    study, is_odd = Study(root, services.tolist()), services == "Odd"
    for occasion, day in zip(("pre", "post"), dates or (), strict=False):
        study.answers[occasion]["date"] = [day] * len(services)
    for seed in seeds:
        rng = np.random.default_rng(seed)
        bank = graded(rng, 9, top=3)
        first, second = traits(rng, len(services), np.where(is_odd, -1 - better, -1))
        before, after = bank.simulate(first, rng), bank.simulate(second, rng)
        after[is_odd & (rng.random(len(services)) < ticked)] = 0
        is_copied = is_odd & (rng.random(len(services)) < copied)
        after[is_copied] = before[is_copied]
        study.add(f"form{seed}x", before, after, top=3)
    study.refresh()
    return study.read(
        "select instrument, signal, status_code from service_outcomes "
        "where service = 'Odd' and period = 'all' order by instrument"
    )
