"""Reads a REDCap project's records through PyCap, a batch at a time."""

import re
from pathlib import Path
from typing import Any

from redcap import Project

from outcomes.errors import UserError
from outcomes.ingest.plan import FROM_REDCAP_API
from outcomes.settings.schema import Source

BATCH_RECORDS = 200
_SURVEY_IDENTIFIER = "redcap_survey_identifier"
"""REDCap sends this column with survey timestamps. It is dropped, as it may be a name or email."""
_HASHED = re.compile("[0-9a-f]{32}")


def batches(source: Source, secret: str, root: Path) -> Any:
    """Yields the column names and the rows of each batch of the project's records."""
    if not re.fullmatch(r"\w{32}", token := secret.strip()):
        raise UserError(f"{source.token_env} is not a project's token, which has 32 characters")
    address = (source.redcap or "").rstrip("/").removesuffix("/api") + "/api/"
    # A redirect would carry the token to an address that nobody configured.
    project = Project(address, token, timeout=source.timeout_seconds + 2, allow_redirects=False)
    try:
        key = project.def_field
        records = list(dict.fromkeys(row[key] for row in _export(project, fields=[key])))
        if not records:
            yield [*project.field_names, FROM_REDCAP_API], []
        names: list[str] = []
        # A de-identified token may be sent hashes of the ids. Records cannot be requested by
        # those, so they are all fetched in one batch.
        is_hashed = all(_HASHED.fullmatch(record) for record in records)
        size = len(records) if is_hashed and records else BATCH_RECORDS
        for start in range(0, len(records), size):
            wanted = records[start : start + size]
            rows = _export(
                project,
                records=None if is_hashed else wanted,
                export_data_access_groups=True,
                export_survey_fields=True,
            )
            if {row[key] for row in rows} != set(wanted):
                raise ConnectionError(
                    "REDCap sent other records than it had listed. If this token's record ids "
                    "are hashed or removed, ask for one that can export them"
                )
            for row in rows:
                row.pop(_SURVEY_IDENTIFIER, None)
            names = names or list(dict.fromkeys([key, *rows[0]]))
            if any(row.keys() != set(names) for row in rows):
                raise ConnectionError("the project's fields changed while it was being read")
            yield (
                [*names, FROM_REDCAP_API],
                [[*(row[name] for name in names), None] for row in rows],
            )
    except (ValueError, LookupError, TypeError):
        raise ConnectionError("the reply was not REDCap's. The address may be wrong") from None


def _export(project: Project, **options: Any) -> Any:
    return project.export_records(format_type="json", **options)
