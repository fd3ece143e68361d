"""Reads FHIR QuestionnaireResponse resources: alone, in a Bundle or as NDJSON.

Each questionnaire becomes a wide sheet. In NDJSON, a row's line number is that of its line in the
file. Otherwise the responses are numbered in order, from 1.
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
_NOT_FINAL = ("entered-in-error", "in-progress", "stopped")
Resource = dict[str, Any]


@dataclass
class _Response:
    line: int
    record_id: str | None
    status: str
    version: tuple[int, str, str]
    cells: dict[str, str]
    fault: str | None = None
    labels: dict[str, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))


def read(path: Path, encoding: str, planner: Planner) -> list[Sheet]:
    file = planner.file
    limits.check(path.stat().st_size, limits.MOST_DOCUMENT_BYTES, "bytes of JSON", file)
    documents = list(_documents(path.read_text(encoding), file))
    by_questionnaire = defaultdict(list)
    number, pages, next_pages = 0, set(), set()
    for line, document in documents:
        try:
            entries = list(_entries(document))
            links = [link for _, resource in entries for link in _links(resource)]
            pages |= {url for relation, url in links if relation == "self"}
            next_pages |= {url for relation, url in links if relation == "next"}
            patients = {
                url: resource["id"] for url, resource in entries if url and "id" in resource
            }
            for _, resource in entries:
                if resource.get("resourceType") == "QuestionnaireResponse":
                    number += 1
                    name = str(resource.get("questionnaire", "")).split("|")[0].split("/")[-1]
                    row_line = line if len(documents) > 1 else number
                    by_questionnaire[name].append(_response(resource, row_line, patients, planner))
        except (AttributeError, TypeError, KeyError, UnicodeError):
            raise UserError(
                f"{file}, line {line}: a resource is not shaped as FHIR describes. Export it again."
            ) from None
    if not by_questionnaire:
        raise UserError(
            f"{file}: this JSON holds no FHIR QuestionnaireResponse. Export those, or CSV."
        )
    _mark_unusable([response for responses in by_questionnaire.values() for response in responses])
    sheets = [_sheet(name, responses, file) for name, responses in by_questionnaire.items()]
    if next_pages - pages:
        for sheet in sheets:
            sheet.notes.append(
                "a Bundle links to a next page, which is missing here. Load every page"
            )
    return sheets


def _links(resource: Resource) -> list[tuple[str, str]]:
    links = resource.get("link", []) if resource.get("resourceType") == "Bundle" else []
    return [(_text(link.get("relation")), _text(link.get("url"))) for link in links]


def _mark_unusable(responses: list[_Response]) -> None:
    """Gives a fault to each response that is not final, or that an amendment replaces.

    A file may hold several versions of one response, and the latest amendment replaces the others.
    """
    amendments: dict[str | None, _Response] = {}
    for response in sorted(responses, key=lambda response: response.version):
        if response.status == "amended" and response.record_id:
            amendments[response.record_id] = response
    for response in responses:
        if response.status in _NOT_FINAL:
            response.fault = f"its status is {response.status}"
        elif amendments.get(response.record_id, response) is not response:
            response.fault = "an amended version of it is in the same file"


def _documents(content: str, file: str) -> Iterator[tuple[int, Any]]:
    """Yields each top-level JSON document in the text, with the line on which it starts."""
    brackets = np.frombuffer(re.sub(r"[^\[\]{}]+", "", _STRING.sub("", content)).encode(), np.uint8)
    depth = np.cumsum(np.where(np.isin(brackets, list(b"[{")), 1, -1).astype(np.int32))
    limits.check(int(depth.max(initial=0)), limits.MOST_JSON_DEPTH, "levels of nesting", file)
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
    """Yields each resource in a document, including those inside Bundles, with its full URL."""
    if isinstance(document, list):
        for element in document:
            yield from _entries(element)
    elif document.get("resourceType") == "Bundle":
        yield None, document
        for entry in document.get("entry", []):
            yield from _entries(entry.get("resource", {}), entry.get("fullUrl"))
    else:
        yield url, document


def _response(resource: Resource, line: int, ids: dict[str, str], planner: Planner) -> _Response:
    cells = {"person_id": _person(resource, ids), "date": _text(resource.get("authored", ""))}
    record_id, meta = _text(resource.get("id", "")) or None, resource.get("meta", {})
    version = _text(meta.get("versionId"))
    order = len(version), version, _text(meta.get("lastUpdated"))
    response = _Response(line, record_id, _text(resource.get("status")), order, cells)
    items = [(_header(item, planner), item) for item in _items(resource)]
    short_names = _short_form_names({header for header, _ in items}, planner)
    for header, item in items:
        header = short_names.get(header, header)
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


def _short_form_names(headers: set[str], planner: Planner) -> dict[str, str]:
    """Maps LOINC codes to a short form's items, if a response asks only that form's questions.

    A question has the same code on every form, so the PHQ-2 has two of the PHQ-9's codes.
    """
    asked = {
        item.name: (item.loinc, instrument.id)
        for instrument in planner.instruments.values()
        for item in instrument.items
        if item.loinc in headers
    }
    names: dict[str, str] = {}
    for short in sorted(
        planner.instruments.values(), key=lambda instrument: -len(instrument.items)
    ):
        if short.items and all(item.same_as in asked for item in short.items):
            longer = {asked[question][1] for question in short.questions}
            if {name for name, (_, form) in asked.items() if form in longer} == {*short.questions}:
                names |= {asked.pop(item.question)[0] or "": item.name for item in short.items}
    return names


def _person(resource: Resource, ids: dict[str, str]) -> str:
    """Returns the id or identifier of the response's subject, or an empty string."""
    subject = resource.get("subject", {})
    reference = subject.get("reference", "").split("/_history/")[0]
    identifiers = [subject.get("identifier", {})]
    if reference.startswith("#"):
        # A contained patient's id means nothing outside its own response.
        patients = [
            contained
            for contained in resource.get("contained", [])
            if contained.get("id") == reference[1:]
        ]
        identifiers += [
            identifier for patient in patients for identifier in patient.get("identifier", [])
        ]
    elif reference:
        return _text(ids.get(reference) or reference.split("/")[-1].removeprefix("urn:uuid:"))
    return next(
        (value for identifier in identifiers if (value := _text(identifier.get("value")))), ""
    )


def _items(parent: Resource) -> Iterator[Resource]:
    for item in parent.get("item", []):
        yield item
        for holder in (item, *item.get("answer", [])):
            yield from _items(holder)


def _header(item: Resource, planner: Planner) -> str:
    """Returns the header for an item: a known LOINC code on the item, or else its linkId."""
    link = _text(item.get("linkId", ""))
    texts = [link, item.get("definition", ""), *(c.get("code", "") for c in item.get("code", []))]
    codes = [found[-1] for text in texts if (found := _LOINC.findall(text))]
    header = next((code for code in codes if planner.vocabulary.knows(code)), link)
    return f"item {header}" if header in ("person_id", "date") else header


def _value(answer: Resource) -> tuple[str, str]:
    """Returns an answer's code or value, and its label if it has one."""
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
    headers = list(dict.fromkeys(header for response in responses for header in response.cells))
    limits.check(len(headers), limits.MOST_COLUMNS, "different items", file)
    longest = max(len(cell) for response in responses for cell in response.cells.values())
    limits.check(longest, limits.MOST_CELL_CHARACTERS, "characters in an answer", file)
    labels: dict[int, dict[str, str]] = defaultdict(dict)
    index_of = {header: index for index, header in enumerate(headers)}
    for response in responses:
        for header, named in response.labels.items():
            labels[index_of[header]] |= named
    errors = {
        row for row, response in enumerate(responses) if response.status == "entered-in-error"
    }
    return Sheet(
        headers,
        lambda index: pl.Series(
            [response.cells.get(headers[index]) for response in responses], dtype=pl.String
        ),
        np.array([response.line for response in responses]),
        name=name.encode(errors="replace").decode() or None,
        value_labels=labels,
        faults={row: response.fault for row, response in enumerate(responses) if response.fault},
        record_ids=[response.record_id for response in responses],
        retracted=errors,
        amended={row for row, response in enumerate(responses) if response.status == "amended"},
    )
