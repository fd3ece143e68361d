"""Telling where a client's or an episode's identifier stands outside its own column."""

import re
from collections.abc import Iterator
from functools import cached_property

from outcomes.quoting import literal, quoted
from outcomes.serve.query import Connection, Mart

USERS_WORDS = ("value", "end_reason", "problem", "arm", "clinician")
"""In our marts, these columns hold whatever the user's files said."""
_MOST_WORDS = 6
_LIKE_AN_IDENTIFIER = re.compile(
    r"(^|_)(person|client|patient|participant|subject|partner|referral|episode)"
    r"_?(id|no|nr|num|number|ref|code|key)?$|^(id|mrn|urn|who)$"
)
"""This matches the names of columns that are likely to hold identifiers.

Matching values is not enough: a count that was hashed by mistake would show which pseudonym each
small number has.
"""


def is_named_like_an_identifier(column: str) -> bool:
    return bool(_LIKE_AN_IDENTIFIER.search(column.casefold().replace(" ", "_")))


def words_in(text: str) -> str:
    """Returns SQL for a text's words with a space around each, so that 7.0 and 007 are ' 7 '."""
    whole = f"regexp_replace(lower({text}), '^([0-9]+)[.]0+$', '\\1')"
    spaced = f"regexp_replace(' ' || {whole} || ' ', '[^\\pL\\pN]+', ' ', 'g')"
    return f"regexp_replace({spaced}, ' 0+([0-9])', ' \\1', 'g')"


class Identifiers:
    """Knows every identifier in our marts. A short one, such as 17, may also be an age or a count.

    So a short one is known by where it stands: most of its column or of its text's rows agree
    with the identifier on the same row.
    """

    def __init__(self, connection: Connection, marts: dict[str, Mart]) -> None:
        self._connection, self._marts = connection, marts

    def values_of(self, column: str) -> set[str]:
        """Returns every value that a column of this name has in any of our marts."""
        return {
            value
            for mart in self._marts.values()
            if mart.is_ours and column in mart.column_names
            for value in self._distinct(mart, column)
        }

    def is_column_of_them(self, mart: Mart, column: str, where: str = "true") -> bool:
        """Says whether the column holds identifiers, on the rows for which `where` is true."""
        if "person_id" in mart.column_names:
            ((share,),) = self._connection.sql(
                f"select avg({_repeats_its_row(mart, column)}::int) from {mart.relation} "
                f"where {quoted(column)} is not null and {where}"
            ).fetchall()
            if (share or 0) > 0.5:
                return True
        if mart.is_ours or not is_named_like_an_identifier(column):
            return False
        values = [value.casefold().lstrip("0") for value in self._distinct(mart, column)]
        return 2 * sum(value in self._without_zeros for value in values) > len(values)

    def attributes_that_are(self, mart: Mart) -> list[str]:
        """Lists the attributes, in `person_attributes`, that only repeat an identifier."""
        return [
            name
            for name in self._distinct(mart, "attribute")
            if self.is_column_of_them(mart, "value", f"attribute = {literal(name)}")
        ]

    def texts_with_one(self, mart: Mart, column: str) -> list[str]:
        """Lists the values of a column of text that hold an identifier."""
        is_users = column in (*USERS_WORDS, *mart.attributes) or not mart.is_ours
        named = self._texts_of_episodes | self._naming_their_rows(mart, column) if is_users else ()
        return [
            text
            for text in self._distinct(mart, column)
            if text in named or any(self._is_one(x, text, is_users) for x in _phrases(text))
        ]

    def _is_one(self, part: str, text: str, is_users: bool) -> bool:
        """Says whether this part of a text is an identifier, and unlikely to be anything else."""
        is_person = part in self._persons
        if not is_person and not (is_users and part in self._episodes):
            return False
        if part.isalpha():
            return is_person and is_users and len(part) > 2
        if not part.isdigit():
            return is_users or len(part) > 2
        is_among_words = is_users and any(map(str.isalpha, text))
        return len(part) >= (3 if is_among_words or part.startswith("0") else 5)

    def _naming_their_rows(self, mart: Mart, column: str) -> set[str]:
        """Finds texts such as "see client 17", which name the client on most of their rows."""
        if "person_id" not in mart.column_names:
            return set()
        rows = self._connection.sql(
            f"select {quoted(column)} from {mart.relation} "
            f"where regexp_matches({quoted(column)}::varchar, '\\pL') "
            f"group by 1 having avg({_repeats_its_row(mart, column)}::int) > 0.5"
        )
        return {text for (text,) in rows.fetchall()}

    @cached_property
    def _texts_of_episodes(self) -> set[str]:
        """Finds the texts that name their client or any of the client's episodes.

        These also reach marts that have no column of people, such as `episode_endings`.
        """
        found: set[str] = set()
        for mart in (x for x in self._marts.values() if x.is_ours and x.usual_name == "episodes"):
            for column in set(USERS_WORDS).intersection(mart.column_names):
                rows = self._connection.sql(
                    f"select {column} from (select person_id, {column}, "
                    f"bool_or({_repeats_its_row(mart, column)}) as names_them "
                    f"from (select distinct person_id, {column} from {mart.relation}) "
                    f"join (select person_id, episode from {mart.relation}) using (person_id) "
                    f"where regexp_matches({column}, '\\pL') group by all) "
                    "group by 1 having avg(names_them::int) > 0.5"
                )
                found |= {text for (text,) in rows.fetchall()}
        return found

    @cached_property
    def _persons(self) -> set[str]:
        """Returns every client identifier, both with and without its service.

        Under `person_ids: per_service`, a person is North/17 to us and 17 in the files.
        """
        people = {each.casefold() for each in self.values_of("person_id")}
        return people | {each.rpartition("/")[2] for each in people}

    @cached_property
    def _episodes(self) -> set[str]:
        """Returns the episode identifiers, except single digits, which identify nobody."""
        names = {each.casefold() for each in self.values_of("episode")}
        return {name for name in names if not (name.isdigit() and len(name) == 1)}

    @cached_property
    def _without_zeros(self) -> set[str]:
        return {each.lstrip("0") for each in self._persons | self._episodes}

    def _distinct(self, mart: Mart, column: str) -> list[str]:
        rows = self._connection.sql(
            f"select distinct {quoted(column)}::varchar from {mart.relation} "
            f"where {quoted(column)} is not null"
        )
        return [value for (value,) in rows.fetchall()]


def _repeats_its_row(mart: Mart, column: str) -> str:
    """Returns SQL for whether a cell holds the person, or the named episode, of its own row."""
    cell = words_in(f"{quoted(column)}::varchar")
    own = ["regexp_extract(person_id::varchar, '[^/]+$')"]
    if "episode" in mart.column_names:
        own.append("if(regexp_full_match(episode::varchar, '[0-9]'), null, episode::varchar)")
    return f"coalesce({' or '.join(f'contains({cell}, {words_in(x)})' for x in own)}, false)"


def _phrases(text: str) -> Iterator[str]:
    """Yields the text, and each run of a few of its words with what stands between them."""
    yield (text := text.casefold())
    words = list(re.finditer(r"[^\W_]+", text))
    for at, first in enumerate(words):
        yield from (text[first.start() : last.end()] for last in words[at : at + _MOST_WORDS])
