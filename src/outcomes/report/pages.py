"""From a template to a file, as HTML or PDF."""

import html
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from outcomes.documents import digest
from outcomes.errors import UserError
from outcomes.files import replacing
from outcomes.report import wording
from outcomes.report.drawing import picture_address
from outcomes.store.exports import exported_files
from outcomes.store.pages import PRIVATE_MARK, record_page
from outcomes.workspace import Workspace

_OTHER_FORMATS = re.compile(
    r"\.(do[ct][xm]?|od[tspg]|rtf|pages|numbers|key|pp[ts]x?|xls[xmb]?|[ct]sv|txt|md|tex|json|xml"
    r"|png|jpe?g|gif|svg|tiff?|webp|e?ps|epub|xps|zip|parquet|duckdb|ya?ml)"
)


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("outcomes.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    templates.filters |= {
        "count": wording.count,
        "day": wording.day,
        "label": wording.label,
        "number": wording.number,
        "picture_address": picture_address,
        "plain_name": _plain_name,
        "scale_title": wording.scale_title,
        "sentence": wording.sentence,
        "starts_as_cases": wording.starts_as_cases,
    }
    return templates


def rendered(template: str, contents: Mapping[str, object], **manner: object) -> bytes:
    usual = {"is_private": True, "is_open": False, "trail": []}
    return _templates().get_template(template).render(usual | manner | dict(contents)).encode()


def write_page(
    workspace: Workspace,
    template: str,
    path: Path,
    contents: Mapping[str, object],
    is_private: bool = True,
) -> Path:
    path = check_format(path).resolve()
    is_pdf = path.suffix.lower() == ".pdf"
    page = rendered(template, contents, is_private=is_private, is_open=is_pdf)
    page = _as_pdf(page) if is_pdf else page
    with workspace.private():
        if is_private:
            claim_private_place(workspace, path)
        with replacing(path) as draft:
            draft.write_bytes(page)
    return path


def check_format(path: Path) -> Path:
    if _OTHER_FORMATS.fullmatch(path.suffix.lower()):
        raise UserError(
            f"{path}: a report is not written as {path.suffix}. End its name with .html or .pdf. "
            "For a spreadsheet, use `outcomes export` or `outcomes returns save`."
        )
    return path


def _as_pdf(page: bytes) -> bytes:
    try:
        from weasyprint import HTML
    except (ImportError, OSError):
        raise UserError(
            "A PDF needs an extra, and the system's Pango library: "
            "pip install 'outcomes-warehouse[pdf]'. Or write .html, and print it from a browser."
        ) from None
    # A link that saves a table or a chart has no use on paper.
    pdf: bytes = HTML(string=re.sub(rb'<a class="save".*?</a>', b"", page).decode()).write_pdf()
    # The marks go into comments, where `forget` and `export --public` look for them as in HTML.
    persons = {html.unescape(x) for x in re.findall('data-person="([^"]*)"', page.decode())}
    marks = [PRIVATE_MARK] if PRIVATE_MARK in page else []
    marks += [
        f'data-person="{html.escape(x)}"'.replace("\n", "&#10;").replace("\r", "&#13;").encode()
        for x in sorted(persons)
    ]
    body, keyword, offset = pdf.rpartition(b"startxref")
    return body + b"".join(b"% " + mark + b"\n" for mark in marks) + keyword + offset


def claim_private_place(workspace: Workspace, path: Path) -> None:
    """Refuses a place that is for the public. Any other is recorded, for `forget` to reach."""
    public = {
        Path(name).parent
        for name, each in exported_files(workspace).items()
        if each["is_public"] and not name.endswith(".xlsx")
    }
    # One public file that was put beside the workspace does not make the workspace a public place.
    is_within = any(path.is_relative_to(x) for x in public if not workspace.root.is_relative_to(x))
    if path == workspace.report.resolve() or path.parent in public or is_within:
        raise UserError(
            f"{path} is a place for what is safe to publish, and this page holds personal data. "
            "Give another with --output."
        )
    record_page(workspace, path)


def private_path(workspace: Workspace, kind: str, *names: str | None) -> Path:
    return workspace.root / "private" / f"{file_name(kind, *names)}.html"


def file_name(kind: str, *names: str | None, length: int = 6) -> str:
    """Two names never share a file, even where letters' case is ignored."""
    given = "-".join(filter(None, names))
    return f"{kind}-{_plain_name(given)}-{digest(names)[:length]}".lstrip("-") if given else kind


def _plain_name(text: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", text.casefold()).strip("-")[:40]
