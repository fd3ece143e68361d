"""The settings and instruments, passed to the Python models as one row of JSON."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from outcomes.analysis.engine import collect
from outcomes.analysis.targets import Target, targets_of
from outcomes.instruments import Instrument, builtin_instruments, parse_instrument, to_document
from outcomes.settings import Settings


@dataclass(frozen=True)
class Context:
    settings: Settings
    own_instruments: dict[str, Instrument]
    occasions: list[str] = field(default_factory=list)
    fixed: dict[str, dict[str, Any]] = field(default_factory=dict)
    """For each calibration with given parameters: their `source`, `rows` and `prior_sd`."""
    pinned: dict[str, int] = field(default_factory=dict)
    """The active version of a calibration, where that is not its latest."""
    recalibrate: list[str] = field(default_factory=list)
    renorm: list[str] = field(default_factory=list)
    through_load: int = 0
    started_at: str = ""
    code_version: str = ""

    @cached_property
    def instruments(self) -> dict[str, Instrument]:
        return builtin_instruments() | self.own_instruments

    @cached_property
    def targets(self) -> dict[str, Target]:
        return targets_of(self.settings, self.instruments)

    def to_json(self) -> str:
        keys = {name: getattr(self, name) for name in self.__dataclass_fields__}
        keys["settings"] = self.settings.model_dump(
            mode="json", by_alias=True, exclude_unset=True, exclude={"exports", "spark"}
        )
        keys["own_instruments"] = [to_document(each) for each in self.own_instruments.values()]
        return json.dumps(keys)


def read_context(relation: Any) -> Context:
    return _from_json(collect(relation).item())


@lru_cache(maxsize=1)
def _from_json(text: str) -> Context:
    keys = json.loads(text)
    own = [parse_instrument(document, "context") for document in keys.pop("own_instruments")]
    settings = Settings.model_validate(keys.pop("settings"))
    return Context(settings, {each.id: each for each in own}, **keys)
