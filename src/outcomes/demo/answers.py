"""From traits to the responses on a form: scoring, run backwards."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from outcomes.analysis.fixed import PUBLISHED, read_fixed
from outcomes.analysis.targets import targets_of
from outcomes.analysis.versions import BASELINE, LATER, banks_of
from outcomes.instruments import Instrument, Item, builtin_instruments
from outcomes.psychometrics import ItemBank
from outcomes.psychometrics.arrays import Flags, Floats, Integers
from outcomes.settings import Settings


class Form:
    """An instrument with its true item parameters. `keys` is its entry in design.yml."""

    def __init__(
        self, instrument: Instrument, keys: dict[str, Any], rng: np.random.Generator
    ) -> None:
        self.instrument, self.keys, self.rng = instrument, keys, rng
        derived = [item for item in instrument.items if item.kind == "derived"]
        self.items = derived or [item for item in instrument.items if item.kind == "item"]
        self.banks = self._published() if "published" in keys else {None: self._drawn()}

    def _published(self) -> dict[str | None, ItemBank]:
        target = targets_of(Settings(), builtin_instruments())[self.keys["published"]]
        banks = banks_of(read_fixed(PUBLISHED, target, Path())["rows"], target, target.model)
        return {key: bank.select(target.sources[self.instrument.id]) for key, bank in banks.items()}

    def _drawn(self) -> ItemBank:
        keys, n, n_steps = self.keys, len(self.items), len(self.items[0].points) - 1
        slopes = np.repeat(keys["slopes"], n // len(keys["slopes"]))
        locations = np.repeat(keys.get("locations", [0.0]), n // len(keys.get("locations", [0.0])))
        locations = locations + self.rng.normal(size=n) * keys.get(
            "scatter", 0.0 if "locations" in keys else 0.3
        )
        step_range = keys.get("step_range", 1.0) if n_steps > 1 else 0.0
        steps = np.linspace(-1, 1, n_steps) * step_range
        is_graded = all(scale.model in (None, "grm") for scale in self.instrument.scales)
        return ItemBank.from_thresholds(slopes, locations[:, None] + steps, is_graded)

    def fill(
        self, severity: Callable[[str], Floats], is_woman: Flags, is_baseline: bool, missing: float
    ) -> pl.DataFrame:
        """Simulates everyone's responses to the form.

        `severity` gives each person's standing on a scale, where more is worse.
        """
        keys, rng, n = self.keys, self.rng, len(is_woman)
        bank = self.banks.get(None) or self.banks[BASELINE if is_baseline else LATER]
        sign = 1 if self.instrument.higher_is == "worse" else -1
        responses: dict[str, Floats] = {}
        for place, item in enumerate(self.items):
            holding = [scale for scale in self.instrument.scales if item.name in scale.members]
            standing = sign * severity(min(holding, key=lambda scale: len(scale.members)).name)
            if item.name in keys.get("unrelated", []):
                standing = 1.5 * rng.normal(size=n)
            theta = keys.get("mean", 0.0) + keys.get("sd", 1.0) * standing
            theta -= np.where(is_woman, keys.get("harder_for_women", {}).get(item.name, 0.0), 0.0)
            categories = bank.select([place]).simulate(theta, rng)[:, 0]
            responses |= (
                self._sources(item, categories == 1)
                if item.needs
                else {item.name: self._responses(item, categories)}
            )
        for item in self.instrument.items:
            if item.kind == "gate":
                responses[item.name] = np.where(rng.random(n) > keys["closed_gates"], 1.0, 0.0)
        for skip in self.instrument.skips:
            is_skipped = np.all([responses[name] == value for name, value in skip.when], axis=0)
            for name in skip.items:
                responses[name][is_skipped] = np.nan
        columns = {
            item.name: np.where(rng.random(n) < missing, np.nan, responses[item.name])
            for item in self.instrument.asked
        }
        return pl.DataFrame(columns).fill_nan(None).cast(pl.Int64)

    def _responses(self, item: Item, categories: Integers) -> Floats:
        responses = np.empty(len(categories))
        for category, points in enumerate(item.points):
            codes = [choice.response for choice in item.choices if choice.points == points]
            at = categories == category
            responses[at] = self.rng.choice(
                [item.mirrored(c) if item.is_reversed else c for c in codes], at.sum()
            )
        return responses

    def _sources(self, item: Item, is_present: Flags) -> dict[str, Floats]:
        """Simulates the answers behind a derived item. Where it is absent, one is too low."""
        short = np.where(is_present, -1, self.rng.integers(len(item.needs), size=len(is_present)))
        responses = {}
        for place, (name, mark) in enumerate(item.needs):
            choices = self.instrument.item(name).choices
            enough, too_little = (
                self.rng.choice(
                    [c.response for c in choices if (c.points >= mark) == side], len(short)
                )
                for side in (True, False)
            )
            responses[name] = np.where(short == place, too_little, enough)
        return responses
