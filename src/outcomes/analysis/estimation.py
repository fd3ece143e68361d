"""One new version of a calibration: its sample, its fit and its rows."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from outcomes.analysis.catalogue import Options
from outcomes.analysis.records import CANNOT_ESTIMATE, OK, Row, tested
from outcomes.analysis.sample import Answered, Sample
from outcomes.analysis.targets import Target
from outcomes.analysis.versions import BASELINE, LATER, banks_of, parameter_names
from outcomes.instruments.definition import plain
from outcomes.psychometrics import Calibration, ItemBank, NotEstimable, calibrate
from outcomes.psychometrics.arrays import Integers
from outcomes.psychometrics.irt.bank import RASCH_FAMILY
from outcomes.psychometrics.irt.calibration import Note
from outcomes.psychometrics.irt.pairing import Difference, PairedLink, link_pairs
from outcomes.psychometrics.irt.uncertainty import errors_of_change
from outcomes.psychometrics.results import Significance, benjamini_hochberg

LEAST_IN_GROUP = 20
LEAST_COMMON_PERSONS = 20
_TWINS = {"rasch": "2pl", "rsm": "gpcm", "pcm": "gpcm", "2pl": "rasch", "gpcm": "pcm"}
_SIZES = np.linspace(-3, 3, 13)
"""The calibration's error is kept for effects of these sizes, and interpolated between them."""
_NOTES = {
    "empty_category": "nobody scored {points} on {item}, so half an answer was added there",
    "constant": "everyone answered {item} alike, so its parameters rest on a prior",
    "unanswered": "nobody answered {item}",
    "runaway_slope": "the slope of {item} ran away, so a prior holds it",
    "negative_slope": "the slope of {item} is negative: its key may be wrong",
    "runaway_sd": "the trait's SD ran away, so a prior holds it",
}


def estimate(target: Target, plan: Row, options: Options, sample: Sample) -> Iterator[Row]:
    """The version's record. `plan` holds any given `parameters`. Raises NotEstimable."""
    record: Row = {
        "model": target.model,
        "source_digest": plan["source_digest"],
        "scoring_key": target.scoring_key,
        "created_at": options.started_at,
        "status": OK,
    }
    banks = banks_of(plan["parameters"], target, target.model)
    if banks and all(bank.is_known.all() for bank in banks.values()):
        prior_sd = plan["prior_sd"] if plan["prior_sd"] and target.model in RASCH_FAMILY else 1.0
        source = "published" if plan["source"] == "published" else "file"
        record |= {"source": source, "prior_sd": prior_sd, "converged": True, "through_load": 0}
        fixed = [row | {"is_fixed": True} for row in plan["parameters"]]
        yield record | {"parameters": [*fixed, _prior_row(prior_sd)]}
        return

    chosen = one_each(sample.sittings(target), options.sample)
    if len(chosen) < options.min_persons:
        why = f"too few people: {len(chosen)}, and calibration.min_persons is {options.min_persons}"
        if sample.has_scores_alone(target):
            why += ". Only answers to the items count. Totals are still scored, without theta"
        raise NotEstimable(why)
    anchors = banks.get(None)
    _require_common_persons(target, chosen, anchors, options.min_persons)
    groups, labels = groups_of(chosen)
    differences: tuple[Difference, ...] = ()
    if target.is_paired and anchors is None:
        link = link_pairs(chosen.answers, target.model, target.categories, groups, target.anchors)
        fit, differences = link.calibration, link.differences
        record["any_shift_p"] = link.any_shift.p if link.any_shift else None
        record["has_named_anchors"] = bool(target.anchors)
        record["shifting_anchor"] = _shifting_anchor(link, target)
    else:
        fit = calibrate(
            chosen.answers, target.model, target.categories, groups=groups, fixed=anchors
        )
    if not fit.converged:
        raise NotEstimable("the estimation did not converge. Try a simpler model, or more people")
    notes = [_note(note, target) for note in fit.notes]
    moving = {each.symptom for each in differences if each.is_freed and each.by == "occasion"}
    if 4 * len(moving) > len(target.items) and not target.anchors:
        notes.append("most symptoms differ by occasion, so change may be wrong: name the anchors")
    record |= {
        "source": "estimated" if anchors is None else "anchored",
        "sample": options.sample,
        "through_load": options.through_load,
        "n_persons": fit.n_persons,
        "n_parameters": fit.n_parameters,
        "iterations": fit.iterations,
        "log_likelihood": fit.log_likelihood,
        "aic": fit.aic,
        "bic": fit.bic,
        "converged": fit.converged,
        "prior_sd": fit.prior.sd,
        "notes": "; ".join(dict.fromkeys(notes)) or None,
    }
    if target.model in _TWINS and anchors is None and not differences:
        record |= _against_twin(fit, target, chosen, groups)
    population = [
        {"occasion": label, "parameter": name, "estimate": value}
        for label, prior in zip(labels, fit.groups, strict=True)
        for name, value in (("mean", prior.mean), ("sd", prior.sd))
    ]
    yield record | {
        "parameters": [*_parameters(fit, target, anchors), _prior_row(fit.prior.sd), *population],
        "tests": list(_tests(target, differences, fit.n_persons)),
        "errors": list(_errors(fit, target)),
    }


def _shifting_anchor(link: PairedLink, target: Target) -> str | None:
    """Names the anchor that most clearly shifts against the others, if one does at 1%."""
    level = 0.01 / max(len(link.anchor_shifts), 1)
    shifting = [(test.p, symptom) for symptom, test in link.anchor_shifts if test.p < level]
    return target.items[min(shifting)[1]][1].name if shifting else None


def _errors(fit: Calibration, target: Target) -> Iterator[Row]:
    """The bank of a paired link holds each item twice, first for baseline and then for later."""
    n_earlier = len(fit.bank) - len(target.items)
    for source, items in target.sources.items():
        later = [n_earlier + item for item in items]
        for d, error, per_unit in zip(
            _SIZES, *errors_of_change(fit, items, later, _SIZES), strict=True
        ):
            yield {"scored_from": source, "d": d, "d_error": error, "d_error_per_unit": per_unit}


def _prior_row(sd: float) -> Row:
    return {"parameter": "prior_sd", "estimate": sd}


def one_each(sittings: Answered, design: str) -> Answered:
    """The sample is in the order of a stable hash, so each person's first row is the draw."""
    number = pl.col("occasion_number")
    # Of a questionnaire at every appointment, only the two that change compares.
    is_last = ~pl.col("is_placed_by_date") | (number == number.max().over("episode_id"))
    sittings = sittings.where(number == 1 if design == "baseline" else (number == 1) | is_last)
    return sittings.where(pl.col("person_hash").is_first_distinct())


def groups_of(chosen: Answered) -> tuple[Integers, list[str]]:
    """Each person's group, from 0. Occasions too small to stand alone share one."""
    is_last = pl.col("is_placed_by_date") & (pl.col("occasion_number") > 1)
    rows = chosen.rows.select(
        number=pl.when(is_last).then(10**6).otherwise("occasion_number"),
        label=pl.when(is_last).then(pl.lit("last")).otherwise("occasion"),
    )
    numbers, groups, sizes = np.unique(rows["number"], return_inverse=True, return_counts=True)
    small = sizes < LEAST_IN_GROUP
    homes = np.arange(len(numbers))
    later = np.flatnonzero(small[1:]) + 1
    if len(later):
        large = np.flatnonzero(~small)
        homes[later] = later[0] if sizes[later].sum() >= LEAST_IN_GROUP else large.max(initial=0)
    if small[0] and (homes > 0).any() and sizes[homes == 0].sum() < LEAST_IN_GROUP:
        homes[homes == homes[homes > 0].min()] = 0
    groups = np.unique(homes, return_inverse=True)[1][groups]
    named = rows.with_columns(group=groups).unique().sort("group", "number", "label")
    labels = named.group_by("group", maintain_order=True).agg(pl.col("label").str.join("+"))
    return groups, labels["label"].to_list()


def _require_common_persons(
    target: Target, chosen: Answered, anchors: ItemBank | None, min_persons: int
) -> None:
    """Without them, nothing ties one instrument's items to another's."""
    spoke = {
        part.instrument.id: (chosen.answers[:, target.sources[part.instrument.id]] >= 0).any(axis=1)
        for part in target.parts
    }
    for name, answered in spoke.items() if target.kind == "link" else ():
        common = answered & (np.sum(list(spoke.values()), axis=0) > 1)
        is_anchored = anchors is not None and anchors.is_known[target.sources[name]].any()
        if common.sum() < min(LEAST_COMMON_PERSONS, min_persons) and not is_anchored:
            raise NotEstimable(f"too few people answered {name} together with another instrument")


def _against_twin(fit: Calibration, target: Target, chosen: Answered, groups: Integers) -> Row:
    """Tests equal slopes against free ones, whichever of the two the calibration has."""
    model = _TWINS[target.model]
    try:
        twin = calibrate(chosen.answers, model, target.categories, groups=groups)
    except CANNOT_ESTIMATE:
        return {}
    equal, free = (fit, twin) if target.model in RASCH_FAMILY else (twin, fit)
    gain = 2 * (free.log_likelihood - equal.log_likelihood)
    test = Significance.chi_square(gain, free.n_parameters - equal.n_parameters)
    return {
        "twin_model": model,
        "twin_statistic": test.statistic,
        "twin_df": test.df,
        "twin_p": test.p,
    }


def _note(note: Note, target: Target) -> str:
    item = target.items[(note.item or 0) % len(target.items)][1]
    return _NOTES[note.kind].format(item=item.name, points=plain(item.points[note.category or 0]))


def _parameters(fit: Calibration, target: Target, anchors: ItemBank | None) -> Iterator[Row]:
    values = np.column_stack([fit.bank.slopes, fit.bank.thresholds])
    n_items = len(target.items)
    for row, (estimates, errors) in enumerate(zip(values, fit.standard_errors, strict=True)):
        instrument, item = target.items[row % n_items]
        is_anchor = anchors is not None and bool(anchors.is_known[row])
        for place, name in enumerate(parameter_names(len(item.points))):
            yield {
                "instrument": instrument,
                "item": item.name,
                "occasion": None if len(values) == n_items else (BASELINE, LATER)[row // n_items],
                "parameter": name,
                "estimate": estimates[place],
                "se": errors[place],
                "is_fixed": is_anchor or (name == "slope" and target.model in RASCH_FAMILY),
            }


def _tests(target: Target, differences: tuple[Difference, ...], n_persons: int) -> Iterator[Row]:
    adjusted = benjamini_hochberg(np.array([d.test.p if d.test else np.nan for d in differences]))
    for each, p_adjusted in zip(differences, adjusted, strict=True):
        yield {
            "attribute": each.by,
            "item": target.items[each.symptom][1].name,
            "method": "lrt",
            "parameter": each.parameter,
            "n_persons": n_persons,
            "p_adjusted": p_adjusted,
            "is_flagged": each.is_freed,
            **(tested(each.test) if each.test else {"status": "freeing it would leave no anchor"}),
        }
