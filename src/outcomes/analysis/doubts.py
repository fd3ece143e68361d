"""When a calibration in use should not be trusted to measure change."""

from collections.abc import Iterator

import numpy as np

from outcomes.analysis.catalogue import Options
from outcomes.analysis.estimation import groups_of, one_each
from outcomes.analysis.records import CANNOT_ESTIMATE
from outcomes.analysis.sample import Answered, Sample
from outcomes.analysis.versions import BASELINE, LATER, Version
from outcomes.psychometrics import calibrate, eap
from outcomes.psychometrics.arrays import Floats

LEAST_NEWER = 100
MOST_SHIFT = 0.5
"""Of newer baselines' mean theta, in SDs of the earlier ones."""
MOST_SPREAD = 1.5
MOST_MOVE = 0.1
"""Of the scores that a new calibration would imply, in their SDs."""
MOST_PULL = 0.25
"""Of follow-up totals, from those that their thetas imply, in their SDs."""
MOST_REINTERPRETED = 0.05
"""Of the score expected at one theta, from baseline to later, in SDs of theta."""
_ANY_SHIFT_LEVEL = 0.01


def misfit_of(version: Version, sample: Sample, options: Options) -> str | None:
    """How the people scored since differ from those that it was estimated on."""
    record = version.record
    if record["source"] != "estimated" or record["through_load"] >= options.through_load:
        return None
    sittings = sample.sittings(version.target)
    is_newer = (sittings.rows["first_load_id"] > record["through_load"]).to_numpy()
    if is_newer.sum() < max(LEAST_NEWER, 0.2 * len(sittings)):
        return None
    thetas = version.score(sittings.answers, sittings.is_baseline).theta
    known = sittings.is_baseline & np.isfinite(thetas)
    then, now = thetas[known & ~is_newer], thetas[known & is_newer]
    if min(len(then), len(now)) >= LEAST_NEWER and then.std() and now.std():
        if abs(shift := (now.mean() - then.mean()) / then.std()) > MOST_SHIFT:
            return f"newer clients begin {abs(shift):.1f} SD {'higher' if shift > 0 else 'lower'}"
        if not 1 / MOST_SPREAD < (ratio := now.std() / then.std()) < MOST_SPREAD:
            return f"newer clients vary {ratio:.1f} times as much"
    if version.target.is_paired or version.target.kind == "rasch_analogue":
        return None
    try:
        move = _move_on_renewal(version, sittings, thetas, options)
    except CANNOT_ESTIMATE:
        return None
    return f"a new one would move scores by {move:.1f} SD" if move > MOST_MOVE else None


def _move_on_renewal(
    version: Version, sittings: Answered, thetas: Floats, options: Options
) -> float:
    """Thetas of two calibrations differ in unit, so this compares the raw scores that they imply.

    The trial calibration scores nobody, and is not kept.
    """
    chosen, target = one_each(sittings, options.sample), version.target
    fit = calibrate(
        chosen.answers, version.record["model"], target.categories, groups=groups_of(chosen)[0]
    )
    if not fit.converged:
        return 0.0
    now = fit.bank.expected(eap(fit.bank, sittings.answers, fit.prior).theta)
    then = version.bank(BASELINE).expected(thetas)
    gaps, sd = np.abs(np.nansum(now - then, axis=0)), np.nansum(now, axis=0).std()
    groups = (sittings.is_baseline, ~sittings.is_baseline)
    return max((gaps[at].mean() / sd for at in groups if at.sum() >= LEAST_NEWER), default=0.0)


def pull_of(version: Version, sample: Sample) -> str | None:
    """Whether the prior, which is the baseline's, draws follow-up thetas far from their answers."""
    if version.record["source"] != "estimated" or version.target.kind != "scale":
        return None
    sittings = sample.sittings(version.target)
    answers = sittings.answers[~sittings.is_baseline & (sittings.answers >= 0).all(axis=1)][:5000]
    totals, bank = answers.sum(axis=1), version.bank(LATER)
    if len(answers) < LEAST_NEWER or not totals.std():
        return None
    implied = np.nansum(bank.expected(eap(bank, answers, version.prior).theta), axis=0)
    pull = abs((implied - totals).mean()) / totals.std()
    return (
        f"theta draws follow-up scores {pull:.1f} SD towards baseline" if pull > MOST_PULL else None
    )


def needs_calibrating_again(version: Version) -> bool:
    """Whether it is a paired link with no measure of its own error, as version 0.3 made them.

    Those also held equal every shift that they could not detect, and so overstate change.
    """
    record = version.record
    has_errors = any(np.isfinite(each["d_error"] or np.nan) for each in record.get("errors") or [])
    return record["source"] == "estimated" and LATER in version.banks and not has_errors


def _could_be_chance(version: Version) -> bool:
    """Whether one test of all a link's symptoms finds no shift. Given parameters have no test."""
    return (version.record.get("any_shift_p") or 0) > _ANY_SHIFT_LEVEL


def anchor_doubt(version: Version) -> str | None:
    """When many symptoms shift over time, no search can tell which of them stood still."""
    target, record = version.target, version.record
    if record.get("shifting_anchor"):
        return f"the anchors are in doubt: {record['shifting_anchor']} shifts"
    if record.get("has_named_anchors") or _could_be_chance(version):
        return None
    tests = [each for each in record.get("tests") or [] if each["attribute"] == "occasion"]
    moving = {each["item"] for each in tests if each["is_flagged"]}
    # A small sample shows few of the shifts that there are.
    power = min((record.get("n_persons") or 0) / 800, 1)
    is_many = len(moving) > max(power * len(target.parts[0].items) / 4, 1)
    return "the anchors are in doubt: many symptoms shift, so name them" if is_many else None


def reinterpreted_scales(link: Version) -> Iterator[str]:
    """The link's scales whose total, at one level of the trait, differs after baseline."""
    if anchor_doubt(link):
        # Some items shift, and nothing tells whose.
        yield from link.target.row()["scales"]
        return
    thetas = np.linspace(-2, 2, 41) * link.prior.sd
    weights = np.exp(-((thetas / link.prior.sd) ** 2) / 2)
    for part in link.target.parts if LATER in link.banks and not _could_be_chance(link) else ():
        before, after = (
            np.nansum(link.bank(occasion, part.instrument.id).expected(thetas), axis=0)
            for occasion in (BASELINE, LATER)
        )
        per_sd = np.gradient(before, thetas) * link.prior.sd
        if weights @ np.abs(after - before) > MOST_REINTERPRETED * (weights @ per_sd):
            yield f"{part.instrument.id}.{part.scale.name}"
