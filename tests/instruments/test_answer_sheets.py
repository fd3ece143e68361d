"""Every built-in key, against sheets worked out on paper; and that the sheets would notice."""

from dataclasses import replace
from pathlib import Path

import polars as pl
import pytest
import yaml

from outcomes.instruments import builtin_instruments

KEYS = yaml.safe_load(Path(__file__).with_name("answer_sheets.yml").read_text())
BUILTIN = {name: each for name, each in builtin_instruments().items() if each.items}
"""Those with no items have nothing to mark. test_cohorts.py loads their scores."""


def spelt_out(text):
    runs = (f"{run}*1".split("*") for run in text.split())
    return [None if value == "." else float(value) for value, n, *_ in runs for _ in range(int(n))]


def answers_of(name, sheet):
    names = [item.name for item in BUILTIN[name].asked]
    return dict(zip(names, spelt_out(sheet["answers"]), strict=True))


def scales_of(sheet):
    return {k: str(v).split() for k, v in sheet.items() if k not in ("answers", "points")}


def build(site):
    site.ok("init")
    for name, key in KEYS.items():
        rows = [{"person_id": n} | answers_of(name, sheet) for n, sheet in enumerate(key["sheets"])]
        site.write(f"inbox/{name}.csv", pl.DataFrame(rows))
    site.ok("refresh")


@pytest.fixture(scope="module")
def marked(shared):
    return shared("answer_sheets", build)


def test_every_builtin_has_a_sheet():
    assert set(KEYS) == set(BUILTIN)


@pytest.mark.parametrize("name", KEYS)
def test_the_warehouse_marks_each_sheet_as_we_did_on_paper(marked, name):
    key, main = KEYS[name], BUILTIN[name].main_scale.name
    every = marked.frame(f"from scores where instrument = '{name}'")
    for n, sheet in enumerate(key["sheets"]):
        own = f"instrument = '{name}' and person_id = '{n}'"
        scores = {row["scale"]: row for row in every.filter(person_id=str(n)).to_dicts()}
        for scale, (value, *band) in scales_of(sheet).items():
            found = scores[scale]
            if not value[0].isdigit():
                assert (found["status"], found["score"]) == (value, None), (n, scale)
                continue
            assert found["score"] == pytest.approx(float(value), abs=1e-4), (n, scale)
            assert found["band"] == [*band, None][0], (n, scale)
            if "cutoff" in key and scale == main:
                assert found["meets_cutoff"] == (float(value) >= key["cutoff"])
        if "points" in sheet:
            points = marked.frame(
                f"select points from responses join items using (instrument, item) where {own} "
                "and kind = 'item' order by position"
            )
            assert points["points"].to_list() == spelt_out(sheet["points"]), n


@pytest.mark.parametrize("name", KEYS)
def test_bands_cutoffs_and_reliable_change_are_the_published_ones(marked, name):
    key = KEYS[name]
    bands = marked.rows(
        f"select scale, band, score_from from cutoff_bands where instrument = '{name}' "
        "and band not like '%_cutoff'"
    )
    banded = key.get("limits_of") or dict.fromkeys(
        key.get("banded", ["total"]), key.get("limits", {})
    )
    assert set(bands) == {(scale, *band) for scale in banded for band in banded[scale].items()}
    limits = marked.rows(
        f"select cutoff, reliable_change from scales where instrument = '{name}' and cutoff > 0 "
        "order by position"
    )
    wanted = [(key.get("cutoff"), key.get("reliable_change"))] * ("cutoff" in key)
    assert limits == ([tuple(each) for each in key.get("scales", {}).values()] or wanted)


def points_of(instrument, answers):
    """A plain second scorer. None is no points, and an item that does not apply is left out."""
    points = {}
    for item in instrument.asked:
        given = answers[item.name]
        given = item.mirrored(given) if item.is_reversed and given is not None else given
        points[item.name] = {choice.response: choice.points for choice in item.choices}.get(given)
    for skip in instrument.skips:
        for name in skip.items if all(answers[n] == value for n, value in skip.when) else ():
            if skip.fill is None:
                del points[name]
            elif points[name] is None:
                points[name] = skip.fill
    for item in (item for item in instrument.items if item.needs):
        met = [None if points[n] is None else points[n] >= least for n, least in item.needs]
        points[item.name] = 0 if False in met else None if None in met else 1
    return points


def passes(instrument):
    """Whether it gives every sheet's points, sums and percentages."""
    for sheet in KEYS[instrument.id]["sheets"]:
        points = points_of(instrument, answers_of(instrument.id, sheet))
        listed = [points.get(item.name) for item in instrument.items if item.kind == "item"]
        if "points" in sheet and listed != spelt_out(sheet["points"]):
            return False
        for name, (value, *_) in scales_of(sheet).items():
            scale = instrument.scale(name)
            if not scale.adds_items or value in ("invalid_profile", "not_applicable"):
                continue
            members = [m for m in scale.members if m not in scale.optional or points[m] is not None]
            applied = [points[member] for member in members if member in points]
            given = [each for each in applied if each is not None]
            is_scored = bool(given) and len(given) >= scale.min_answered * len(applied)
            if is_scored != value[0].isdigit():
                return False
            factor = {"sum": len(members), "mean": 1}.get(scale.method, 100 / 6)
            raw = sum(given) / max(len(given), 1) * factor * scale.multiplier
            if is_scored and abs(dict(scale.table).get(round(raw), raw) - float(value)) > 1e-4:
                return False
    return True


def slips(instrument):
    """Each way in which one reversal, skip, collapse or threshold could be wrong."""

    def with_item(item, **changes):
        items = [replace(each, **changes) if each is item else each for each in instrument.items]
        return replace(instrument, items=tuple(items))

    for item in instrument.items:
        if item.kind == "item":
            yield f"{item.name} reversed", with_item(item, is_reversed=not item.is_reversed)
        for at, choice in enumerate(item.choices if len(item.points) < len(item.choices) else ()):
            moved = (*item.choices[:at], replace(choice, points=9), *item.choices[at + 1 :])
            yield f"{item.name} collapsed at {at}", with_item(item, choices=moved)
        for source, step in ((source, step) for source, _ in item.needs for step in (-1, 1)):
            needs = tuple((name, least + step * (name == source)) for name, least in item.needs)
            yield f"{item.name} needs {source} {step:+}", with_item(item, needs=needs)
    for skip in instrument.skips:
        others = [each for each in instrument.skips if each is not skip]
        for name in skip.items:
            fewer = replace(skip, items=tuple(each for each in skip.items if each != name))
            yield f"{name} not skipped", replace(instrument, skips=(*others, fewer))
        for at in range(len(skip.when)):
            looser = replace(skip, when=skip.when[:at] + skip.when[at + 1 :])
            yield f"{skip.when[at]} not needed", replace(instrument, skips=(*others, looser))


@pytest.mark.parametrize("name", KEYS)
def test_no_slip_in_a_key_gets_past_its_sheets(name):
    assert passes(BUILTIN[name])
    assert [what for what, wrong in slips(BUILTIN[name]) if passes(wrong)] == []
