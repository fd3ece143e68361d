"""The staff site: an overview page, and a self-contained folder of pages for each service."""

import stat
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from outcomes.errors import UserError
from outcomes.report.caseloads import Caseload
from outcomes.report.clients import Clients
from outcomes.report.marts import Marts, create_shown_views
from outcomes.report.names import key_of
from outcomes.report.outcome_page import outcome_page
from outcomes.report.pages import claim_private_place, file_name, rendered
from outcomes.report.ranking import ranking_of
from outcomes.report.tables import Cell, Table, number_cell, table_of
from outcomes.serve.query import Connection, connect
from outcomes.store.pages import is_private_page
from outcomes.workspace import Workspace

INDEX = "index.html"
_CASELOAD = "caseload.html"
_NOTICE = "PRIVATE.txt"
_NOTICE_TEXT = (
    b"This folder is private. Its pages name clients, and hold exact counts that could point to "
    b"one.\nDo not publish or forward it. Open index.html. `outcomes site` writes it afresh.\n"
)
_SERVICES = """
select coalesce(service, '(no service)') from episodes
union select last_service from episodes where last_service is not null
union select service from risk_answers where needs_attention and service is not null
order by 1
"""
Pages = Iterator[tuple[str, bytes]]


def write_site(workspace: Workspace, folder: Path | None = None) -> Path:
    """Writes the site, deletes the pages that are no longer in it, and returns its index page.

    Existing folders are kept, so that any permissions given to them last.
    """
    folder = (folder or workspace.site).resolve()
    reserved = (workspace.inbox, workspace.store, workspace.build)
    if any(folder.is_relative_to(path) for path in reserved):
        raise UserError(
            f"{folder}: inbox/, store/ and build/ are not for pages. Use another folder."
        )
    if folder.exists() and not (folder / _NOTICE).exists() and any(folder.iterdir()):
        raise UserError(f"{folder} holds other files. Give a new or empty folder with --output.")
    with connect(workspace, ours=True) as connection, workspace.private():
        claim_private_place(workspace, folder)
        written = {_write(folder / name, page) for name, page in _pages(workspace, connection)}
    for path in set(folder.rglob("*.html")) - written:
        if is_private_page(path):
            path.unlink()
    for old_notice in set(folder.glob(f"services/*/{_NOTICE}")) - written:
        old_notice.unlink()
        with suppress(OSError):
            old_notice.parent.rmdir()
    return folder / INDEX


def _write(path: Path, content: bytes) -> Path:
    """Writes a page, and lets it be read by whoever may read its folder."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.draft")
    draft.write_bytes(content)
    readers = path.parent.stat().st_mode & (stat.S_IRGRP | stat.S_IROTH)
    draft.chmod(stat.S_IMODE(draft.stat().st_mode) | readers)
    return draft.replace(path)


def _pages(workspace: Workspace, connection: Connection) -> Pages:
    """Yields the relative path and the content of every file in the site."""
    create_shown_views(connection, is_exact=True)
    marts = Marts(connection)
    ranking, everyone = ranking_of(marts, workspace), Caseload.read(marts)
    clients = Clients(marts, everyone.persons)

    def front_page(
        service: str | None, caseloads: Table, links: dict[str, str] | None = None
    ) -> bytes:
        narrowed = Marts(connection, service)
        page = outcome_page(narrowed, workspace.settings, ranking, links=links, caseloads=caseloads)
        return rendered("report.html", page, is_open=True)

    yield _NOTICE, _NOTICE_TEXT
    if not marts.known("service"):
        yield INDEX, front_page(None, _clinicians_table(everyone))
        yield from _team_pages(clients, everyone, None)
        return
    by_service = everyone.by_service(marts.column(_SERVICES))
    folders = {name: f"services/{file_name('', name)}" for name in by_service}
    for service, caseload in by_service.items():
        yield f"{folders[service]}/{_NOTICE}", _NOTICE_TEXT
        yield f"{folders[service]}/{INDEX}", front_page(service, _clinicians_table(caseload))
        for name, page in _team_pages(clients, caseload, service):
            yield f"{folders[service]}/{name}", page
    links = {name: f"{folder}/{INDEX}" for name, folder in folders.items()}
    rows = [
        {"Service": Cell(name, link=links[name])} | _counts(caseload)
        for name, caseload in by_service.items()
    ]
    yield INDEX, front_page(None, table_of("Each service's caseload", rows), links)


def _team_pages(clients: Clients, caseload: Caseload, service: str | None) -> Pages:
    """Yields the caseload pages and client pages of one folder. No link leads out of it."""
    links = {name: file_name("client", name, length=12) + ".html" for name in caseload.persons}
    breadcrumbs = [(service or "Overview", INDEX)]
    page = clients.caseload_page(caseload, service or "Everyone", links)
    yield _CASELOAD, rendered("caseload.html", page, breadcrumbs=breadcrumbs)
    breadcrumbs.append(("Caseload", _CASELOAD))
    for clinician in caseload.clinicians:
        scope = " · ".join(filter(None, (clinician, service)))
        page = clients.caseload_page(caseload.of(clinician), scope, links)
        yield _page_of(clinician), rendered("caseload.html", page, breadcrumbs=breadcrumbs)
    for person, name in links.items():
        page = clients.person_page(person, service)
        yield name, rendered("person.html", page, breadcrumbs=breadcrumbs)


def _page_of(clinician: str) -> str:
    return file_name("clinician", key_of(clinician)) + ".html"


def _clinicians_table(caseload: Caseload) -> Table:
    rows = [{"Caseload": Cell("Everyone", link=_CASELOAD)} | _counts(caseload)]
    rows += [
        {"Caseload": Cell(name, link=_page_of(name))} | _counts(caseload.of(name))
        for name in caseload.clinicians
    ]
    return table_of("Caseloads", rows)


def _counts(caseload: Caseload) -> dict[str, Cell]:
    return {
        "Open episodes": number_cell(len(caseload.episodes)),
        "Risk answers": number_cell(len(caseload.risks)),
        "Not on track": number_cell(caseload.n_with("not_on_track")),
        "Overdue": number_cell(caseload.n_with("overdue")),
        "Reviews due": number_cell(len(caseload.reviews_due)),
    }
