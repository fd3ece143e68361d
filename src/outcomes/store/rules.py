"""The settings and instruments that a load was read by, kept to tell when they have changed.

The old rules and the new are both applied by today's code, so an upgrade alone makes no load stale.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from outcomes.documents import digest
from outcomes.files import read_json, write_json
from outcomes.ingest import Planner
from outcomes.instruments import Instrument, builtin_instruments, parse_instrument, to_document
from outcomes.instruments.definition import name_key
from outcomes.settings import Reading, Settings
from outcomes.settings.editing import Line, merged
from outcomes.store.loads import Store


@dataclass(frozen=True)
class Rules:
    settings: Settings
    own_instruments: Mapping[str, Instrument]

    def planner(self, file: str) -> Planner:
        return Planner(file, self.settings, {**builtin_instruments(), **self.own_instruments})

    def with_lines(self, lines: Sequence[Line]) -> "Rules":
        """Returns the rules as they would be with these lines added to the settings."""
        document = self._document["settings"]
        for line in lines:
            document = merged(document, line.keys, line.value)
        return Rules(Settings.model_validate(document), self.own_instruments)

    def with_occasions(self, labels: Sequence[str]) -> "Rules":
        listed = set(map(name_key, self.settings.occasions))
        return self.with_lines(
            [Line(("occasions",), [x for x in labels if name_key(x) not in listed])]
        )

    @cached_property
    def _document(self) -> dict[str, Any]:
        keys = {*Reading.model_fields, "files", "occasions"}
        settings = self.settings.model_dump(mode="json", include=keys, exclude_unset=True)
        if self.settings.sources:
            settings["sources"] = {
                name: each.model_dump(mode="json", include=keys, exclude_unset=True)
                for name, each in self.settings.sources.items()
            }
        return {
            "settings": settings | {"attributes": self.settings.stored_attributes},
            "instruments": [to_document(each) for each in self.own_instruments.values()],
        }

    @cached_property
    def name(self) -> str:
        # `digest` would sort the keys, but the order of the patterns under `files` matters.
        return digest(repr(self._document))

    def save(self, store: Store) -> str:
        path = store.root / "rules" / f"{self.name}.json"
        if not path.exists():
            write_json(path, self._document)
        return self.name

    @classmethod
    def saved(cls, store: Store, name: str) -> "Rules":
        document = read_json(store.root / "rules" / f"{name}.json", None)
        own = [parse_instrument(each, "the store") for each in document["instruments"]]
        return cls(Settings.model_validate(document["settings"]), {each.id: each for each in own})
