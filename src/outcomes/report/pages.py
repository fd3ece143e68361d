"""Rendering a template, and writing the page as HTML or PDF."""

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
from outcomes.report.drawing import svg_url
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
        "svg_url": svg_url,
        "slug": _slug,
        "scale_title": wording.scale_title,
        "sentence": wording.sentence,
        "starts_as_cases": wording.starts_as_cases,
    }
    return templates


def rendered(template: str, contents: Mapping[str, object], **options: object) -> bytes:
    """Renders a template. `options` may set `is_private`, `is_open` and `breadcrumbs`.

    With `is_open`, the sections that can be folded start unfolded.
    """
    defaults = {"is_private": True, "is_open": False, "breadcrumbs": []}
    return _templates().get_template(template).render(defaults | options | dict(contents)).encode()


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
    # The HTML has marks that say it is private, and whom it shows. They are copied into comments of
    # the PDF, so that `outcomes forget` and `outcomes export --public` find them there too.
    persons = {html.unescape(name) for name in re.findall('data-person="([^"]*)"', page.decode())}
    marks = [PRIVATE_MARK] if PRIVATE_MARK in page else []
    marks += [
        f'data-person="{html.escape(name)}"'.replace("\n", "&#10;").replace("\r", "&#13;").encode()
        for name in sorted(persons)
    ]
    body, keyword, offset = pdf.rpartition(b"startxref")
    return body + b"".join(b"% " + mark + b"\n" for mark in marks) + keyword + offset


def claim_private_place(workspace: Workspace, path: Path) -> None:
    """Records where a private page is going, so that `outcomes forget` can find it later.

    Raises UserError if the path is that of the public report, or is in the folder of a public
    export.
    """
    public_folders = {
        Path(name).parent
        for name, record in exported_files(workspace).items()
        if record["is_public"] and not name.endswith(".xlsx")
    }
    # A public export to a folder that contains the workspace does not make all of that public.
    is_within = any(
        path.is_relative_to(folder)
        for folder in public_folders
        if not workspace.root.is_relative_to(folder)
    )
    if path == workspace.report.resolve() or path.parent in public_folders or is_within:
        raise UserError(
            f"{path} is a place for what is safe to publish, and this page holds personal data. "
            "Give another with --output."
        )
    record_page(workspace, path)


def private_path(workspace: Workspace, kind: str, *names: str | None) -> Path:
    return workspace.root / "private" / f"{file_name(kind, *names)}.html"


def file_name(kind: str, *names: str | None, length: int = 6) -> str:
    """Returns a file name, without a suffix, for the page of this kind about these names.

    It ends in a hash, so that two names never share a file, even on a disk that ignores case.
    """
    given = "-".join(filter(None, names))
    return f"{kind}-{_slug(given)}-{digest(names)[:length]}".lstrip("-") if given else kind


def _slug(text: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", text.casefold()).strip("-")[:40]
