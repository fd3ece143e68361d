"""Marts as an analyst may be given them: one service's rows, or pseudonyms for identifiers."""

import hashlib
import os
import re
from dataclasses import replace

from outcomes.errors import UserError, did_you_mean
from outcomes.quoting import literal, quoted
from outcomes.serve.identifiers import USERS_WORDS, Identifiers
from outcomes.serve.query import Connection, Mart
from outcomes.settings.schema import Export

KEY_VARIABLE = "OUTCOMES_PSEUDONYM_KEY"
LEAST_KEY_LENGTH = 16
_FOR_ALL_SERVICES = {"dim_calendar", "dim_scale", "metrics", "mart_index"}
"""These, and the marts on measurement, say how things are scored, and describe no service."""
_NAMES = {"person_id", "episode", "file", "sheet", "series"}
"""These columns are always replaced by pseudonyms.

A referral's number identifies someone as well as a client's does, and a file may be named after
either.
"""
_FREE_TEXT = {
    "data_quality": ["example"],
    "load_warnings": ["subject", "message"],
    "loads": ["sha256", "notes"],
    "rejected_rows": ["reason", "occasion", "answers"],
    "responses": ["invalid_text"],
    "risk_answers": ["reason"],
    "runs": ["message"],
    "scores": ["supplied_text"],
}
"""These columns are blanked, as they may quote any cell, such as a name in the wrong column."""
_NUMBER = re.compile(r"U?(TINY|SMALL|BIG|HUGE)INT$|U?INTEGER$|DOUBLE$|FLOAT$|DECIMAL")


class Sharing:
    """Chooses the marts of an export, and gives the query for each."""

    def __init__(self, connection: Connection, marts: dict[str, Mart], wanted: Export) -> None:
        self.wanted, self._identifiers = wanted, Identifiers(connection, marts)
        self._changed: dict[str, dict[str, str]] = {}
        if wanted.pseudonymise:
            _define_pseudonym(connection)
        known = set() if wanted.service is None else self._identifiers.values_of("service")
        if wanted.service is not None and wanted.service not in known:
            hint = did_you_mean(wanted.service, known) or f" Use one of {', '.join(sorted(known))}."
            raise UserError(f"There is no service '{wanted.service}'.{hint}")

    def why_not(self, mart: Mart) -> str | None:
        """Says why this export may not hold the mart, if it may not."""
        is_general = mart.is_ours and (
            mart.topic == "measurement" or mart.usual_name in _FOR_ALL_SERVICES
        )
        if self.wanted.public and not mart.is_public:
            return "is not safe to publish. Leave it out, or drop --public"
        if (
            self.wanted.service is not None
            and "service" not in mart.column_names
            and not is_general
        ):
            return "has no column for the service. Leave it out, or drop --service"
        is_vouched_for = mart.is_ours or mart.privacy or mart.is_public
        if self.wanted.pseudonymise and not is_vouched_for and mart.name not in self.wanted.marts:
            return "is your own, and may hold identifiers that we cannot find"
        return None

    def as_exported(self, mart: Mart) -> Mart:
        """Returns the mart with the types that its columns have in this export."""
        changed = self._changed_columns(mart)
        columns = [
            (name, "VARCHAR" if _hashed(name) in changed.get(name, "") else kind, comment)
            for name, kind, comment in mart.columns
        ]
        return replace(mart, columns=columns)

    def select(self, mart: Mart) -> str:
        changed = self._changed_columns(mart)
        columns = [f"{changed.get(x, quoted(x))} as {quoted(x)}" for x in mart.column_names]
        where = ""
        if self.wanted.service is not None and "service" in mart.column_names:
            where = f"where service = {literal(self.wanted.service)}"
        return f"select {', '.join(columns)} from (from {mart.relation} {where})"

    def _changed_columns(self, mart: Mart) -> dict[str, str]:
        """Returns the SQL for each column that pseudonymising changes."""
        if self.wanted.pseudonymise and mart.name not in self._changed:
            hidden = {name: self._hidden(mart, name, kind) for name, kind, _ in mart.columns}
            if mart.is_ours and mart.usual_name == "person_attributes":
                hidden |= self._hidden_attributes(mart, hidden["value"] or "value")
            self._changed[mart.name] = {name: sql for name, sql in hidden.items() if sql}
        return self._changed.get(mart.name, {})

    def _hidden(self, mart: Mart, name: str, kind: str) -> str | None:
        if name in _FREE_TEXT.get(mart.usual_name or "", ()) and mart.is_ours:
            return f"null::{kind}"
        if name in _NAMES:
            return _hashed(name)
        # An attribute's values are judged one attribute at a time.
        is_attribute = name in mart.attributes
        is_users = not mart.is_ours or is_attribute or (name in USERS_WORDS and name != "value")
        could_hold_one = kind == "VARCHAR" or bool(_NUMBER.match(kind))
        if is_users and could_hold_one and self._identifiers.is_column_of_them(mart, name):
            return _hashed(name)
        is_text = kind == "VARCHAR" or is_attribute
        if is_text and (texts := self._identifiers.texts_with_one(mart, name)):
            listed, text = ", ".join(map(literal, texts)), f"{quoted(name)}::varchar"
            return f"if({text} in ({listed}), {_hashed(name)}, {text})"
        return None

    def _hidden_attributes(self, mart: Mart, value: str) -> dict[str, str]:
        """Returns the SQL for `value` and `number` in person_attributes.

        `number` repeats `value`, so it is left blank wherever that is hidden.
        """
        if names := self._identifiers.attributes_that_are(mart):
            listed = ", ".join(map(literal, names))
            value = f"if(attribute in ({listed}), {_hashed('value')}, {value})"
        return {"value": value, "number": f"if({value} = value, number, null)"}


def _hashed(column: str) -> str:
    return f"pseudonym({quoted(column)}::varchar)"


def _define_pseudonym(connection: Connection) -> None:
    """Defines `pseudonym` as the first 128 bits of HMAC-SHA-256 (RFC 2104), in hexadecimal."""
    key = os.environ.get(KEY_VARIABLE, "")
    if len(key.strip()) < LEAST_KEY_LENGTH:
        raise UserError(
            f"To pseudonymise, set {KEY_VARIABLE} to a secret of {LEAST_KEY_LENGTH} characters or "
            "more, such as `openssl rand -hex 32` gives. Keep it, and the same people get the same "
            "pseudonyms next time. Nothing was exported."
        )
    secret = os.fsencode(key)
    block = (hashlib.sha256(secret).digest() if len(secret) > 64 else secret).ljust(64, b"\0")
    inner, outer = (bytes(byte ^ pad for byte in block).hex() for pad in (0x36, 0x5C))
    connection.execute(
        f"create temp macro pseudonym(text) as left(sha256(unhex('{outer}') "
        f"|| unhex(sha256(unhex('{inner}') || encode(text)))), 32)"
    )
