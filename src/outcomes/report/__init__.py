"""The pages that people read: the outcomes report, the staff site, caseloads and client pages."""

from pathlib import Path

from outcomes.report.marts import Marts, create_shown_views
from outcomes.report.outcome_page import outcome_page
from outcomes.report.pages import check_format, private_path, write_page
from outcomes.report.ranking import ranking_of
from outcomes.report.span import ALL, Span
from outcomes.serve.query import connect
from outcomes.workspace import Workspace


def write_report(
    workspace: Workspace,
    service: str | None = None,
    period: str = ALL,
    path: Path | None = None,
    start: str | None = None,
    end: str | None = None,
    exact: bool = False,
) -> Path:
    """Writes the outcomes report, and returns its path.

    `start` and `end` are months, as in 2025-04. A day stands for its whole month. With `exact`, the
    figures are not rounded, and the page is private.
    """
    span = Span.of(period, start, end, workspace.settings.periods.first_month)
    if exact and not path:
        path = private_path(
            workspace, "report", service, None if period == ALL else period, start, end
        )
    path = check_format(path or workspace.report)
    with connect(workspace, ours=True) as connection:
        create_shown_views(connection, exact)
        marts = Marts(connection, service, span, exact)
        marts.check_scope()
        ranking = ranking_of(marts, workspace)
        if span.period is None:
            from outcomes.build.cuts import marts_between

            with workspace.locked():
                marts.narrow(marts_between(workspace, span.first, span.last))
        contents = outcome_page(marts, workspace.settings, ranking, with_detail=True)
        return write_page(workspace, "report.html", path, contents, is_private=exact)
