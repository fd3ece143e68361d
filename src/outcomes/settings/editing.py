"""Adding lines to `outcomes.yml`, with the user's own lines and comments left as they are.

The text is edited where the parser says that a value ends. A library that loads and dumps the
document would keep its comments, but lay the user's lines out anew.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import yaml

from outcomes.documents import parse_yaml
from outcomes.errors import UserError
from outcomes.settings.checks import FILE_NAME

_WIDTH = 100


@dataclass(frozen=True)
class Line:
    """This is a setting to add: its path of keys, its value, and a reason to write as a comment.

    If the value is a list and the key is there already, it is added to the end of that list.
    """

    keys: tuple[str, ...]
    value: Any
    reason: str = ""

    def for_files(self, pattern: str) -> "Line":
        return replace(self, keys=("files", pattern, *self.keys))


def as_yaml(lines: Sequence[Line]) -> str:
    return with_lines("", lines).rstrip("\n")


def with_lines(text: str, lines: Sequence[Line], heading: str = "") -> str:
    """Returns the YAML text with the lines added.

    `heading` is a comment to go above whatever is added at the end.
    """
    newline = "\r\n" if "\r\n" in text else "\n"
    text = text.replace("\r\n", "\n")
    if text and not text.endswith("\n"):
        text += "\n"
    wanted = parse_yaml(text.encode(), FILE_NAME) or {}
    try:
        for line in lines:
            if heading and line.keys[0] not in wanted:
                text, heading = f"{text}\n# {heading}\n", ""
            text, wanted = _with_line(text, line), merged(wanted, line.keys, line.value)
        if lines and parse_yaml(text.encode(), FILE_NAME) != wanted:
            raise ValueError
    except (ValueError, TypeError, yaml.YAMLError, UserError):
        raise UserError(
            f"These lines cannot be fitted into {FILE_NAME} without changing yours. Add them by "
            f"hand, and run this again.\n\n{as_yaml(lines)}"
        ) from None
    return text.replace("\n", newline)


def merged(held: Any, keys: Sequence[str], value: Any) -> Any:
    if not keys:
        return held + value if isinstance(held, list) and isinstance(value, list) else value
    return (held or {}) | {keys[0]: merged((held or {}).get(keys[0]), keys[1:], value)}


def _flow(value: Any) -> str:
    text = yaml.safe_dump([value], default_flow_style=True, allow_unicode=True, width=10**9)
    # A line break within a header is best written as an escape.
    if text.count("\n") > 1:
        text = yaml.safe_dump([value], default_flow_style=True, default_style='"', width=10**9)
    return text.strip()[1:-1]


def _with_line(text: str, line: Line) -> str:
    node: Any = yaml.compose(text, yaml.BaseLoader)
    keys = list(line.keys)
    while isinstance(node, yaml.MappingNode) and keys:
        if (inner := {key.value: value for key, value in node.value}.get(keys[0])) is None:
            break
        node, keys = inner, keys[1:]
    is_list = isinstance(node, yaml.SequenceNode) and not keys
    if node is not None and not is_list and not (isinstance(node, yaml.MappingNode) and keys):
        raise ValueError
    comment = "# " + "".join(filter(str.isprintable, " ".join(line.reason.split())))
    comment = comment if line.reason else ""
    if isinstance(node, yaml.CollectionNode) and node.flow_style:
        entry = _flow(merged(None, keys, line.value))[1:-1]
        at = _end(node.value[-1]) if node.value else node.start_mark.index + 1
        separator = ", " if node.value else ""
        text = f"{text[:at]}{separator}{entry}{text[at:]}"
        if not comment:
            return text
        start = text.rfind("\n", 0, node.start_mark.index) + 1
        indent = " " * (len(text[start:]) - len(text[start:].lstrip(" ")))
        return f"{text[:start]}{indent}{comment}\n{text[start:]}"
    indent = " " * (0 if node is None else node.start_mark.column)
    if is_list:
        added = [f"{indent}- {_flow(each)}" for each in line.value]
    else:
        added = [f"{indent}{'  ' * depth}{_flow(key)}:" for depth, key in enumerate(keys)]
        added[-1] += f" {_flow(line.value)}"
    if comment and len(added[-1]) + len(comment) + 2 <= _WIDTH:
        added[-1] += f"  {comment}"
    elif comment:
        added.insert(-1, " " * (len(added[-1]) - len(added[-1].lstrip())) + comment)
    is_top = len(keys) == len(line.keys)
    at = len(text) if is_top else text.index("\n", _end(node) - 1) + 1
    return text[:at] + "".join(f"{each}\n" for each in added) + text[at:]


def _end(node: Any) -> int:
    """Returns the index at which the node's last value ends, before any comment that follows it."""
    if isinstance(node, tuple):
        return _end(node[1])
    if isinstance(node, yaml.ScalarNode) or node.flow_style:
        return node.end_mark.index
    return _end(node.value[-1])
