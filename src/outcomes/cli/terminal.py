"""Output in which a user's text is never markup or a control sequence."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def safe(text: str) -> str:
    encoding = sys.stdout.encoding or "utf-8"
    text = _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)
    return text.encode(encoding, "backslashreplace").decode(encoding)


def say(text: str = "", style: str = "") -> None:
    if style:
        Console().print(Text(safe(text), style), soft_wrap=True)
    else:
        print(safe(text))


def complain(text: str) -> None:
    sys.stdout.flush()
    Console(stderr=True).print(Text.assemble(("Error: ", "bold red"), safe(text)), soft_wrap=True)


def cell(value: object) -> str:
    if isinstance(value, float):
        value = f"{value:.3g}" if 0 < abs(value) < 0.001 else f"{value:.4f}".rstrip("0").rstrip(".")
    elif isinstance(value, bool):
        value = str(value).lower()
    return "" if value is None else safe(str(value)).replace("\n", "\\n").replace("\t", " ")


def show_table(headers: Sequence[str], rows: Iterable[Sequence[object]], indent: str = "") -> None:
    """Prints plain columns that never wrap or cut a value. Numbers are aligned to the right."""
    rows = list(rows)
    texts = [[cell(value) for value in row] for row in (headers, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*texts, strict=True)]
    is_number = [
        any(hasattr(row[n], "as_integer_ratio") and not isinstance(row[n], bool) for row in rows)
        for n in range(len(headers))
    ]
    texts.insert(1, ["-" * width for width in widths])
    for row in texts:
        padded = [
            " " * (width - cell_len(text)) + text
            if right
            else text + " " * (width - cell_len(text))
            for text, width, right in zip(row, widths, is_number, strict=True)
        ]
        print((indent + "  ".join(padded)).rstrip())


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Yields a function that announces a stage: by a spinner on a terminal, or a line in a log."""
    console = Console(stderr=True)
    if console.is_terminal:
        with console.status("Starting") as status:
            yield lambda text: status.update(Text(safe(text)))
        return

    def log(text: str) -> None:
        if not text.startswith("Building ") or text.startswith("Building 1 of"):
            print(
                safe("Building" if text.startswith("Building ") else text),
                file=sys.stderr,
                flush=True,
            )

    yield log
