"""Proposes how to classify the reasons why episodes ended, and which standard to report by."""

import re
from collections import defaultdict

from outcomes.guessing.proposals import Choose, Doubt, Option
from outcomes.settings import Settings
from outcomes.settings.editing import Line

_ENDINGS = {
    "died": r"\b(died|death|deceased|dead)\b",
    "transferred": r"transfer|referred (on|to|else)|onward|stepped (up|down)",
    "dropped_out": r"drop|unplanned|\bdna\b|did not (attend|complete|engage)|disengag"
    r"|lost (to|cont)|against (\w+ )?advice|without notice|self.?discharg|abscond"
    r"|non.?attend|\bama\b",
    None: r"\b(not|non|no|un\w+|in(complete|voluntary)|partial\w*|before|prior|assessment)\b",
    "completed": r"complet|planned|graduat|success|(drug|alcohol).?free|goals? (met|achieved)",
}
"""The first pattern that matches a reason decides its ending.

The pattern under None gives no ending. It keeps a reason such as "not completed" from being taken
for completed.
"""


def ending_lines(reasons: list[str], settings: Settings, choose: Choose) -> list[Line]:
    """Proposes an ending for each reason whose words suggest one, unless endings are set already.

    A reason that is only a code gets none.
    """
    if settings.endings:
        return []
    proposed = defaultdict(list)
    for reason in reasons:
        words = reason.casefold().replace("_", " ")
        fitting = (ending for ending, pattern in _ENDINGS.items() if re.search(pattern, words))
        if ending := next(fitting, None):
            proposed[ending].append(reason)
    lines = [Line(("endings", ending), proposed[ending], "by their words") for ending in proposed]
    summary = "; ".join(
        f"{ending}: {', '.join(its_reasons)}" for ending, its_reasons in proposed.items()
    )
    return _offered("How did these episodes end?", summary, lines, choose)


def standard_lines(instruments: list[str], settings: Settings, choose: Choose) -> list[Line]:
    """Offers the substance_use standard, if the data hold days of use and no standard is set.

    `instruments` are those with a dated score in an episode that has started.
    """
    if "standards" in settings.model_fields_set or "days_of_use" not in instruments:
        return []
    lines = [Line(("standards",), ["substance_use"], "abstinence, retention and completion")]
    question = "The files hold days of use. Report them as an addiction service's funder asks?"
    return _offered(question, "Yes, by the standard substance_use", lines, choose)


def _offered(question: str, answer: str, lines: list[Line], choose: Choose) -> list[Line]:
    options = [Option(answer, lines), Option("I will set it later", [])]
    return options[choose(Doubt(question, options, has_best=True))].lines if lines else []
