"""Proposes the settings that several files need, and where in `outcomes.yml` each one goes."""

import re
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from itertools import combinations
from pathlib import Path

from outcomes.errors import UserError
from outcomes.guessing.occasions import name_occasions_by_file, occasion_lines
from outcomes.guessing.proposals import Asker, Choose, Doubt, Option, for_file, pattern_for
from outcomes.guessing.sheets import Guess, guess_file
from outcomes.guessing.snapshots import snapshot_lines
from outcomes.ingest import FileContents, plan_digest, read_file
from outcomes.ingest.fields import BLANK_OCCASION
from outcomes.ingest.file import Outline
from outcomes.settings.editing import Line, as_yaml
from outcomes.store.identifiers import clash_with_store
from outcomes.store.loading import Loader
from outcomes.store.rules import Rules

_HEADER_SETTINGS = ("columns", "item_columns", "score_columns")
_FEW_ROWS = 3
_MOST_SHARE_SET_ASIDE = 0.1


def propose(loader: Loader, paths: Sequence[Path], choose: Choose) -> list[Line]:
    """Returns the lines to add to the settings. Raises UserError if the files would not load."""
    rules, store, workspace = loader.rules, loader.store, loader.workspace
    names = [workspace.name_of(path) for path in paths]
    others = {load.file for load in store.current_loads()} | set(
        map(workspace.name_of, loader.inbox)
    )
    has_other_files = bool(store.current_loads())
    guesses = [
        guess_file(path, rules, Asker(name, choose, has_other_files))
        for path, name in zip(paths, names, strict=True)
    ]
    for one, other in combinations(range(len(paths)), 2):
        is_alike = _without_comments(guesses[one].lines) == _without_comments(guesses[other].lines)
        if names[one] == names[other] and not (is_alike and guesses[one].has_time):
            raise _same_name(paths[other], paths[one])
    name_occasions_by_file(guesses)
    stored = store.scan("assessments").select("occasion").drop_nulls().unique().collect()
    labels = sorted(set(stored["occasion"]) - {BLANK_OCCASION})
    lines = occasion_lines(guesses, rules.settings.occasions, labels, choose)
    lines += _under_file_names(guesses, rules, others - set(names))
    contents = [
        _read_with(path, name, rules, lines) for path, name in zip(paths, names, strict=True)
    ]
    outlines = [(load.file, load.outlines) for load in store.current_loads()]
    outlines += [
        (name, file_contents.outlines) for name, file_contents in zip(names, contents, strict=True)
    ]
    lines = _for_all_files(lines, rules, outlines)
    lines += snapshot_lines(loader, dict(zip(names, contents, strict=True)), choose)
    undated = {
        g.file: file_contents
        for g, file_contents in zip(guesses, contents, strict=True)
        if not g.has_time
    }
    settings = rules.with_lines(lines).settings
    undated = {
        name: file_contents
        for name, file_contents in undated.items()
        if not settings.series_of(name)
    }
    lines += _successive_waves(undated, rules.with_lines(lines), choose)
    _check_same_names(loader, paths, lines)
    is_settled = all(rules.settings.reading_for(name).person_ids for name in names)
    if contents and not is_settled and (clash := clash_with_store(store, contents)):
        options = [
            Option(meaning, [Line(("person_ids",), value, str(clash))])
            for value, meaning in (
                ("per_service", "Each service numbers its own clients"),
                ("shared", "They are the same people"),
            )
        ]
        lines += options[choose(Doubt(f"{clash}. Why?", options, clash.is_certain))].lines
    for path, guess, file_contents in zip(paths, guesses, contents, strict=True):
        # The file is read again, since the settings added after the first reading may fix its rows.
        if _is_much_set_aside(file_contents):
            _check_rows(_read_with(path, guess.file, rules, lines), guess, lines)
    return lines


def _is_much_set_aside(contents: FileContents) -> bool:
    n_set_aside = contents.tables["rejected"]["retracts"].null_count()
    return n_set_aside > max(_FEW_ROWS, _MOST_SHARE_SET_ASIDE * contents.n_rows) or (
        n_set_aside == contents.n_rows > 0
    )


def _check_rows(contents: FileContents, guess: Guess, lines: list[Line]) -> None:
    """Raises UserError if many rows would be set aside, which suggests that the guess is wrong."""
    if not _is_much_set_aside(contents):
        return
    rejected = contents.tables["rejected"]
    line, reason = (
        rejected.filter(reason=rejected["reason"].mode().min()).select("line", "reason").row(0)
    )
    hints = [
        f"# If '{header}' is the occasion\n"
        + as_yaml(for_file([Line(("columns", "occasion"), header)], guess.file))
        for header in guess.other_occasions[:3]
    ]
    tried = f"These settings were tried, and not saved:\n{as_yaml(lines)}" if lines else ""
    message = (
        f"{guess.file}: {len(rejected):,} of its {contents.n_rows:,} rows would be set aside, as "
        f"at line {line}: {reason}. Name the right person, date or occasion under `columns` in "
        "outcomes.yml, and run this again. If those rows are rightly lost, `outcomes load` takes "
        "the rest."
    )
    raise UserError("\n\n".join(filter(None, [message, *hints, tried])))


def _check_same_names(loader: Loader, paths: Sequence[Path], lines: list[Line]) -> None:
    """Raises UserError if a file has the name of a loaded one, but must be read differently.

    Settings go by a file's name, so they cannot tell apart two files of one name.
    """
    workspace, before = loader.workspace, loader.rules
    # A change of the occasions or of `person_ids` is meant for every file.
    by_name = before.with_lines(
        [line for line in lines if line.keys[0] in ("files", *_HEADER_SETTINGS)]
    )
    for path in paths:
        name = workspace.name_of(path)
        for load in loader.store.current_loads():
            first = workspace.root / load.path
            if load.file != name or first.resolve() == path.resolve():
                continue
            plans = {plan_digest(load.outlines, rules.planner(name)) for rules in (before, by_name)}
            is_renumbered = by_name.settings.reading_for(name).one_row_per_person
            if len(plans) > 1 or is_renumbered:
                raise _same_name(path, first)


def _same_name(path: Path, other: Path) -> UserError:
    return UserError(
        f"{path} has the same name as {other}, but must be read in its own way. Settings go by a "
        f"file's name, so nothing was changed. Rename it, as to {path.resolve().parent.name}_"
        f"{path.name}, and run this again."
    )


def _under_file_names(guesses: list[Guess], rules: Rules, others: set[str]) -> list[Line]:
    """Puts each setting under a pattern for its file's name.

    The exception is a workspace's first files, whose settings for headers apply to all files if
    they agree.
    """
    shared = [_without_comments(filter(_names_header, guess.lines)) for guess in guesses]
    is_first = not others and all(headers == shared[0] for headers in shared)
    is_first &= not any(getattr(rules.settings, key) for key in _HEADER_SETTINGS)
    lines = [line for g in guesses[:1] for line in g.lines if is_first and _names_header(line)]
    for guess in guesses:
        # A date in the file's name becomes a wildcard, since next month's export will have another.
        pattern = re.sub(r"(?<![0-9])20[0-9]{2}([-_.]?[0-9]{2})*", "*", pattern_for(guess.file))
        rivals = [*others, *(other.file for other in guesses if other is not guess)]
        is_loose = pattern.startswith("*") or any(
            fnmatchcase(name.casefold().rpartition("/")[2], pattern.casefold()) for name in rivals
        )
        exact_pattern = pattern_for(guess.file)
        pattern = exact_pattern if is_loose or exact_pattern in rules.settings.files else pattern
        existing = rules.settings.files.get(pattern)
        for line in guess.lines:
            if len(line.keys) == 1 and isinstance(line.value, list) and existing:
                new = [
                    value
                    for value in line.value
                    if str(value) not in getattr(existing, line.keys[0])
                ]
                line = Line(line.keys, new, line.reason)
            if not (is_first and _names_header(line)):
                lines.append(line.for_files(pattern))
    return lines


def _for_all_files(
    lines: list[Line], rules: Rules, outlines: list[tuple[str, list[Outline]]]
) -> list[Line]:
    """Moves a header's setting from one file to all files, if no file would be read differently.

    It then still applies if next month's export has another name.
    """

    def plans(tried: list[Line]) -> list[str]:
        new_rules = rules.with_lines(tried)
        return [plan_digest(sheets, new_rules.planner(name)) for name, sheets in outlines]

    before = plans(lines)
    for line in list(lines):
        general = Line(line.keys[2:], line.value, line.reason)
        if line.keys[0] != "files" or not _names_header(general):
            continue
        rest = [
            other
            for other in lines
            if (other.keys[2:], other.value) != (general.keys, general.value)
        ]
        is_free = general.keys[1] not in getattr(rules.with_lines(rest).settings, general.keys[0])
        if is_free and len(rest) < len(lines) and plans([*rest, general]) == before:
            lines = [*rest, general]
    return lines


def _without_comments(lines: Iterable[Line]) -> list[tuple[tuple[str, ...], object]]:
    """Returns the keys and value of each line, without its comment."""
    return [(line.keys, line.value) for line in lines]


def _names_header(line: Line) -> bool:
    return line.keys[0] in _HEADER_SETTINGS and line.value is not None


def _read_with(path: Path, name: str, rules: Rules, lines: list[Line]) -> FileContents:
    """Reads a file with the proposed settings, and lists them in the error if it is refused."""
    try:
        return read_file(path, rules.with_lines(lines).planner(name))
    except UserError as error:
        tried = f" These settings were tried, and not saved:\n\n{as_yaml(lines)}" if lines else ""
        raise UserError(f"{error}{tried}") from None


def _successive_waves(undated: dict[str, FileContents], rules: Rules, choose: Choose) -> list[Line]:
    """Asks about undated files of the same people, since one would replace another's answers."""
    key = ["person_id", "service", "instrument"]
    rows = {
        name: contents.tables["assessments"].join(
            contents.places.select("person_id", "service"), "person_id"
        )
        for name, contents in undated.items()
    }
    overlapping = [
        pair
        for pair in combinations(undated, 2)
        if len(rows[pair[0]].join(rows[pair[1]], key, "semi", nulls_equal=True))
    ]
    if not overlapping:
        return []
    files = [name for name in undated if any(name in pair for pair in overlapping)]
    listed = rules.settings.occasions
    labels = listed if len(listed) >= len(files) else [str(n + 1) for n in range(len(files))]

    def value_lines(field: str, values: list[str]) -> list[Line]:
        return [
            Line(("values", field), value).for_files(pattern_for(name))
            for name, value in zip(files, values, strict=False)
        ]

    services = value_lines("service", [Path(name).stem for name in files])
    options = [
        Option("They are successive occasions", value_lines("occasion", labels)),
        Option("Each corrects the one before", value_lines("occasion", labels[:1] * len(files))),
        Option(
            "They are services that each number their own clients",
            [*services, Line(("person_ids",), "per_service")],
        ),
    ]
    question = f"{' and '.join(files)} have the same identifiers, and no date or occasion. Why?"
    return options[choose(Doubt(question, options))].lines
