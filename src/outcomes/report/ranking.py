"""The order of the measures and indicators. It is decided once, so that every page agrees."""

from dataclasses import dataclass

from outcomes.errors import UserError, did_you_mean
from outcomes.report.marts import Marts, Row
from outcomes.settings.links import links_of, named_scales
from outcomes.workspace import Workspace

# Where an instrument's scales are counts, such as days of use, the one with most cases comes first.
_SCALES = """
with candidates as (
    select *, instrument || '.' || scale = coalesce($1, '') as is_named
    from service_outcomes_public left join scales using (instrument, scale)
    where level = 'overall' and period = 'all'
)
select instrument, scale, is_named, false as is_indicator, row_number() over (
    partition by instrument, method is null or method = 'link'
    order by is_named desc, if(units is null, 0, n_cases) desc nulls last, is_main desc, position
) as place
from candidates
where is_named or coalesce(stands_alone, true) or instrument in (select link from measure_switches)
order by place, is_named desc, method is null, method = 'link' desc, recovery_rate is null,
    n_paired desc nulls last, instrument
"""
# A standard's first indicator is its recovery rate, or else the score-based one with most people.
_INDICATORS = """
select standard as instrument, indicator as scale, true as is_indicator,
    standard || '.' || indicator = coalesce($1, '') as is_named
from indicator_rates_public
where level = 'overall' and period = 'all'
qualify is_named or bool_or(rate is not null) over (partition by standard)
order by min(position) over (partition by standard), rate is null, kind != 'recovery',
    not judges_scores, if(judges_scores, n_in_rate, 0) desc, position
"""


@dataclass(frozen=True)
class Outcome:
    """This is a scale of an instrument, or an indicator of a standard.

    For an indicator, `instrument` holds the standard's name and `scale` holds the indicator's.
    """

    instrument: str
    scale: str
    is_indicator: bool = False

    @classmethod
    def of(cls, row: Row) -> "Outcome":
        if "indicator" in row:
            return cls(row["standard"], row["indicator"], True)
        return cls(row["instrument"], row["scale"], row.get("is_indicator", False))

    @property
    def key(self) -> Row:
        return {"instrument": self.instrument, "scale": self.scale}


@dataclass(frozen=True)
class Ranking:
    outcomes: list[Outcome]
    """These are in order of preference. Scales that cannot be reported alone are left out."""
    available: set[tuple[str | None, Outcome]]
    """These are the (service, outcome) pairs that have figures. None stands for all services."""

    def lead(self, service: str | None) -> Outcome | None:
        """Returns the first outcome that the service has, which is the one its page opens with."""
        return next(
            (outcome for outcome in self.outcomes if (service, outcome) in self.available), None
        )


def ranking_of(marts: Marts, workspace: Workspace) -> Ranking:
    """Ranks the outcomes, with the one that the setting report.lead names first.

    It reads the public marts, so that exact pages and public ones open with the same outcome.
    """
    named = _checked_lead(workspace)
    rows = [*marts.rows(_INDICATORS, named), *marts.rows(_SCALES, named)]
    available = marts.rows(
        "select service, instrument, scale, false as is_indicator from service_outcomes_public "
        "where period = 'all' union all select service, standard, indicator, true "
        "from indicator_rates_public where period = 'all'"
    )
    return Ranking(
        [Outcome.of(row) for row in sorted(rows, key=lambda row: not row["is_named"])],
        {(row["service"], Outcome.of(row)) for row in available},
    )


def _checked_lead(workspace: Workspace) -> str | None:
    """Returns the setting report.lead. Raises UserError if it names no scale or indicator."""
    settings, instruments = workspace.settings, workspace.instruments
    known = [
        *named_scales(instruments),
        *(f"{name}.combined" for name in links_of(settings, instruments)),
        *(f"{name}.joint" for name in settings.services.joint),
        *(
            f"{standard.id}.{name}"
            for standard in workspace.standards
            for name in standard.indicators
        ),
    ]
    if (lead := settings.report.lead) not in (None, *known):
        hint = did_you_mean(f"{lead}.total", known) or did_you_mean(lead or "", known)
        raise UserError(
            f"outcomes.yml: report.lead: there is no scale or indicator '{lead}'.{hint} Name it as "
            "instrument.scale or standard.indicator."
        )
    return lead
