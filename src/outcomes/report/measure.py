"""Everything that the report shows of one scale."""

from dataclasses import dataclass, field

from outcomes.report import wording
from outcomes.report.drawing import Figure
from outcomes.report.marts import Row


@dataclass
class Measure:
    title: str
    row: Row
    """This is the scale's row of service_outcomes, joined to its row of scales."""
    effect: Row | None = None
    """This is the row of effect_sizes that the report quotes."""
    change: list[str] = field(default_factory=list)
    """These sentences say how large the average change was."""
    services: list[Row] = field(default_factory=list)
    """These are every service's rows of service_outcomes for the period."""
    arms: list[str] = field(default_factory=list)
    """These sentences compare the arms of a study."""
    cautions: list[str] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    subscales: list["Measure"] = field(default_factory=list)

    @property
    def reports_cases_only(self) -> bool:
        """Says whether change is reported only for cases, as it is for days of drug use.

        A case is someone who began on the worse side of the cutoff.
        """
        row = self.row
        return bool(row["units"] and row["well_side"]) and row["mean_case_change"] is not None

    @property
    def short_title(self) -> str:
        return str(self.row["short_name"] or self.title)

    @property
    def sentences(self) -> list[str]:
        seen = wording.sentence(wording.describe_follow_up(self.row))
        return [seen, *wording.describe_rates(self.row), *self.change, *self.arms]

    @property
    def can_recover(self) -> bool:
        return self.row["cutoff"] is not None or self.row["method"] is None

    @property
    def can_improve(self) -> bool:
        """Says whether the scale has a threshold for reliable change."""
        return self.row["reliable_change"] is not None or self.row["method"] in (None, "link")
