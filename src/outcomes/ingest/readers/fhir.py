"""FHIR QuestionnaireResponse: alone, in a Bundle or as NDJSON.

Each questionnaire becomes a wide sheet. A row's line is its line in NDJSON, and otherwise its
place among the responses, from 1.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from outcomes.errors import UserError
from outcomes.ingest import limits
from outcomes.ingest.plan import Planner
from outcomes.ingest.sheet import Sheet

_LOINC = re.compile(r"(?<![0-9])[0-9]{3,7}-[0-9](?![0-9])")
_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?')
_SPACE = re.compile(r"[\s\ufeff]*")
_SCORES = ("ordinalValue", "itemWeight")
Resource = dict[str, Any]


@dataclass
class _Response:
    line: int
    record_id: str | None
    status: object
    cells: dict[str, str]
    labels: dict[str, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))


def read(path: Path, encoding: str, planner: Planner) -> list[Sheet]:
    file = planner.file
    limits.within(path.stat().st_size, limits.MOST_DOCUMENT_BYTES, "bytes of JSON", file)
    documents = list(_documents(path.read_text(encoding), file))
    by_questionnaire = defaultdict(list)
    number = 0
    for line, document in documents:
        try:
            entries = list(_entries(document))
            patients = {url: each["id"] for url, each in entries if url and "id" in each}
            for _, resource in entries:
                if resource.get("resourceType") == "QuestionnaireResponse":
                    number += 1
                    name = str(resource.get("questionnaire", "")).split("|")[0].split("/")[-1]
                    place = line if len(documents) > 1 else number
                    by_questionnaire[name].append(_response(resource, place, patients, planner))
        except (AttributeError, TypeError, KeyError, UnicodeError):
            raise UserError(
                f"{file}, line {line}: a resource is not shaped as FHIR describes. Export it again."
            ) from None
    if not by_questionnaire:
        raise UserError(
            f"{file}: this JSON holds no FHIR QuestionnaireResponse. Export those, or CSV."
        )
    return [_sheet(name, responses, file) for name, responses in by_questionnaire.items()]


def _documents(content: str, file: str) -> Iterator[tuple[int, Any]]:
    brackets = np.frombuffer(re.sub(r"[^\[\]{}]+", "", _STRING.sub("", content)).encode(), np.uint8)
    depth = np.cumsum(np.where(np.isin(brackets, list(b"[{")), 1, -1).astype(np.int32))
    limits.within(int(depth.max(initial=0)), limits.MOST_JSON_DEPTH, "levels of nesting", file)
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
    line, start, end = 1, 0, 0
    while (at := _SPACE.match(content, end).end()) < len(content):  # type: ignore[union-attr]
        line, start = line + content.count("\n", start, at), at
        try:
            document, end = decoder.raw_decode(content, at)
        except json.JSONDecodeError as error:
            raise UserError(
                f"{file}, line {error.lineno}: not valid JSON ({error.msg}). Export it again."
            ) from None
        yield line, document


def _entries(document: Any, url: str | None = None) -> Iterator[tuple[str | None, Resource]]:
    if isinstance(document, list):
        for each in document:
            yield from _entries(each)
    elif document.get("resourceType") == "Bundle":
        for entry in document.get("entry", []):
            yield from _entries(entry.get("resource", {}), entry.get("fullUrl"))
    else:
        yield url, document


def _response(resource: Resource, line: int, ids: dict[str, str], planner: Planner) -> _Response:
    subject = resource.get("subject", {})
    reference = subject.get("reference", "").split("/_history/")[0]
    person = ids.get(reference) or reference.split("/")[-1].removeprefix("urn:uuid:")
    cells = {
        "person_id": _text(person or subject.get("identifier", {}).get("value", "")),
        "date": _text(resource.get("authored", "")),
    }
    record_id = _text(resource.get("id", "")) or None
    response = _Response(line, record_id, resource.get("status"), cells)
    for item in _items(resource):
        header = _header(item, planner)
        for answer in item.get("answer", []):
            value, label = _value(answer)
            if label:
                response.labels[header][value] = label
            if value:
                # Two answers to one item are kept together, which makes them invalid.
                cells[header] = (
                    value if cells.get(header, value) == value else f"{cells[header]}; {value}"
                )
    return response


def _items(parent: Resource) -> Iterator[Resource]:
    for item in parent.get("item", []):
        yield item
        for holder in (item, *item.get("answer", [])):
            yield from _items(holder)


def _header(item: Resource, planner: Planner) -> str:
    """A known LOINC code found on the item, or else its linkId."""
    link = _text(item.get("linkId", ""))
    places = [link, item.get("definition", ""), *(c.get("code", "") for c in item.get("code", []))]
    codes = [found[-1] for place in places if (found := _LOINC.findall(place))]
    header = next((code for code in codes if planner.items_named(code)), link)
    return f"item {header}" if header in ("person_id", "date") else header


def _value(answer: Resource) -> tuple[str, str]:
    """The answer's code or value, and its label if it has one."""
    if "valueCoding" not in answer:
        values = [value for key, value in answer.items() if key.startswith("value")]
        value = values[0] if values else ""
        return _text(value.get("value", "") if isinstance(value, dict) else value), ""
    coding = answer["valueCoding"]
    code, label = _text(coding.get("code", "")), _text(coding.get("display", ""))
    for extension in (*coding.get("extension", []), *answer.get("extension", [])):
        if extension.get("url", "").endswith(_SCORES) and not code.startswith("LA"):
            code = _text(extension.get("valueDecimal", extension.get("valueInteger", code)))
    return code or label, label


def _text(value: object) -> str:
    if value is None:
        return ""
    if not isinstance(value, str | bool):
        raise TypeError
    return str(value).strip().encode().decode()


def _sheet(name: str, responses: list[_Response], file: str) -> Sheet:
    headers = list(dict.fromkeys(header for each in responses for header in each.cells))
    limits.within(len(headers), limits.MOST_COLUMNS, "different items", file)
    longest = max(len(cell) for each in responses for cell in each.cells.values())
    limits.within(longest, limits.MOST_CELL_CHARACTERS, "characters in an answer", file)
    labels: dict[int, dict[str, str]] = defaultdict(dict)
    places = {header: place for place, header in enumerate(headers)}
    for each in responses:
        for header, named in each.labels.items():
            labels[places[header]] |= named
    errors = {row for row, each in enumerate(responses) if each.status == "entered-in-error"}
    return Sheet(
        headers,
        lambda place: pl.Series([r.cells.get(headers[place]) for r in responses], dtype=pl.String),
        np.array([each.line for each in responses]),
        name=name.encode(errors="replace").decode() or None,
        value_labels=labels,
        faults=dict.fromkeys(errors, "its status is entered-in-error"),
        record_ids=[each.record_id for each in responses],
        retracted=errors,
        amended={row for row, each in enumerate(responses) if each.status == "amended"},
    )
