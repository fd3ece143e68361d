"""YAML files that users write: read without surprises, and checked against a schema."""

import hashlib
import json
import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError

from outcomes.errors import UserError, did_you_mean

MOST_BYTES = 2_000_000
MOST_DEPTH = 32
MOST_VALUES = 200_000
_ODD_SPACE = re.compile(r"[\xa0\u2000-\u200b\u202f\u3000]")


class Section(BaseModel):
    """A part of a document. Unknown keys are errors, and a number may stand for text."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False
    )


S = TypeVar("S", bound=Section)


class _Loader(yaml.SafeLoader):
    """Leaves `No`, `007` and `2024-01-01` as the text they are, and refuses a repeated key."""

    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    problem = f"the key '{key.value}' is there twice"
                    raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


for _tag, _pattern in {
    "null": r"~|null|",
    "bool": r"true|True|false|False",
    "int": r"-?(0|[1-9][0-9]{0,17})",
    "float": r"-?(0|[1-9][0-9]*)\.[0-9]+([eE][-+]?[0-9]+)?",
    "merge": r"<<",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"^({_pattern})$"), None)


def read_yaml(path: Path, shown: str) -> Any:
    """Reads a YAML file. `shown` is the file's name in messages."""
    if path.stat().st_size > MOST_BYTES:
        raise UserError(f"{shown} is over the limit of {MOST_BYTES:,} bytes. Is it the right file?")
    return parse_yaml(path.read_bytes(), shown)


def read_folder(folder: Path, parse: Callable[[Any, str], Any]) -> dict[str, Any]:
    """Returns what each YAML file in the folder defines, by its `id`.

    `parse` takes a document, and the file's name for messages.
    """
    found = {}
    for path in sorted([*folder.glob("[!.]*.yml"), *folder.glob("[!.]*.yaml")]):
        shown = f"{folder.name}/{path.name}"
        with naming_odd_spaces(path, shown):
            defined = parse(read_yaml(path, shown), shown)
        if defined.id in found:
            raise UserError(f"{shown}: id: another file defines '{defined.id}'. Rename one.")
        found[defined.id] = defined
    return found


def parse_yaml(content: bytes, shown: str) -> Any:
    try:
        _check_size(content, shown)
        return yaml.load(content, _Loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise UserError(f"{shown}, line {line}: {error.problem}. Correct the YAML.") from None
    except (yaml.YAMLError, ValueError):
        raise UserError(f"{shown} is not YAML text. Save it as UTF-8.") from None


@contextmanager
def naming_odd_spaces(path: Path, shown: str) -> Iterator[None]:
    """Adds to a UserError the place of any unusual space in the file, such as a no-break space.

    Text pasted from a web page can hold spaces that YAML takes for letters, and nobody sees.
    """
    try:
        yield
    except UserError as error:
        with path.open(encoding="utf-8", errors="replace") as file:
            lines = file.read(MOST_BYTES).split("\n")
        for number, line in enumerate(lines, 1):
            if odd := _ODD_SPACE.search(re.sub(r"(^| )#.*", "", line)):
                name = unicodedata.name(odd[0]).lower()
                raise UserError(
                    f"{shown}, line {number}, column {odd.start() + 1}: there is a {name} "
                    f"(U+{ord(odd[0]):04X}), which YAML does not take for a space. Type an "
                    f"ordinary space in its place. As it stands: {error}"
                ) from None
        raise


def _check_size(content: bytes, shown: str) -> None:
    """Refuses a document that is too deep or too large, before any alias is expanded.

    Values are counted as if every alias were written out.
    """
    sizes: dict[str | None, int] = {}
    opened: list[tuple[str | None, int]] = []
    total = 0
    for event in yaml.parse(content, _Loader):
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, total))
            sizes[event.anchor] = MOST_VALUES
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, start = opened.pop()
            sizes[anchor] = total - start
        total += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if len(opened) > MOST_DEPTH or total > MOST_VALUES:
            line = event.start_mark.line + 1 if event.start_mark else 1
            raise UserError(
                f"{shown}, line {line}: past the limit of {MOST_DEPTH} levels "
                f"or {MOST_VALUES:,} values. Flatten it, or use fewer aliases."
            )


def validated(schema: type[S], document: Any, shown: str) -> S:
    try:
        return schema.model_validate({} if document is None else document)
    except ValidationError as error:
        faults = error.errors()
        fault = next((each for each in faults if each["type"] == "extra_forbidden"), faults[0])
        keys = _path_within(document, fault["loc"], fault["type"] == "missing")
        place = f"{shown}: {'.'.join(keys)}" if keys else shown
        if fault["type"] == "extra_forbidden":
            hint = did_you_mean(keys[-1], _keys_of(schema)) or " Remove it."
            if keys[-1] in _keys_of(schema):
                hint = " It belongs under another key. Move it there."
            raise UserError(f"{place}: unknown key.{hint}") from None
        if fault["type"] == "missing":
            raise UserError(f"{place}: this key is needed. Add it.") from None
        message = fault["msg"].removeprefix("Value error, ")
        message = re.sub(r"a valid dictionary.*", "a map of keys to values", message)
        if fault["loc"][-1:] == ("[key]",):
            message += ". If it is part of a label, put the label in quotes"
        raise UserError(f"{place}: {message.replace('Input should', 'should')}.") from None


def _path_within(document: Any, location: tuple[int | str, ...], missing: bool) -> list[str]:
    """Returns an error's path of keys, without the names that pydantic gives a union's members."""
    keys = []
    for key in location:
        if isinstance(document, dict) and key in document:
            keys.append(str(key))
            document = document[key]
        elif isinstance(document, list) and isinstance(key, int):
            keys.append(str(key + 1))
            document = document[key]
    return [*keys, str(location[-1])] if missing else keys


def _keys_of(schema: type[Section]) -> set[str]:
    described = schema.model_json_schema()
    parts = [described, *described.get("$defs", {}).values()]
    return {key for part in parts for key in part.get("properties", {})}


def write_yaml(document: Any) -> str:
    return yaml.safe_dump(
        document, sort_keys=False, default_flow_style=None, allow_unicode=True, width=100
    )


def digest(value: Any) -> str:
    """Returns a short, stable fingerprint of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()[:16]
