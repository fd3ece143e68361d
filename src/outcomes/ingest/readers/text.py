"""Works out the encoding of a text file."""

import codecs
from pathlib import Path

from outcomes.errors import UserError

FALLBACK = "cp1252"
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def encoding_of(path: Path, setting: str | None, file: str) -> str:
    """Returns the file's encoding, or raises UserError if the file is empty or is not text.

    A byte-order mark decides, or the zero bytes of UTF-16. Failing that, it tries UTF-8, and then
    the `encoding` setting, or Windows-1252 if there is no setting.
    """
    with path.open("rb") as opened:
        start = opened.read(4096)
    if not start.strip():
        raise UserError(f"{file} is empty. Export it again, or remove it.")
    marked = [name for mark, name in _BYTE_ORDER_MARKS.items() if start.startswith(mark)][:1]
    if not marked and start.count(0) > len(start) / 4:
        marked = ["utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"]
    for encoding in marked or ["utf-8", setting or FALLBACK]:
        if (line := _first_undecodable_line(path, encoding)) is None:
            return encoding
        if encoding == "utf-8" and not setting and _is_mostly_utf8(path):
            break
    raise UserError(
        f"{file}, line {line}: a byte here is not text in {encoding}, and the file is not Excel, "
        "Parquet, SPSS, Stata or SAS. Save it as UTF-8 CSV, or set `encoding` in outcomes.yml."
    )


def _is_mostly_utf8(path: Path) -> bool:
    """Returns whether the file has at least as many valid non-ASCII characters as invalid bytes.

    Reading such a file as Windows-1252 would garble every accent because of one bad byte.
    """
    with path.open(encoding="utf-8", errors="replace") as opened:
        content = opened.read(1 << 24)
    n_faults = content.count("\ufffd")
    return len(content) - len(content.encode("ascii", "ignore")) - n_faults >= max(n_faults, 1)


def _first_undecodable_line(path: Path, encoding: str) -> int | None:
    """Returns the number of the first line that is not text in this encoding, or None."""
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    with path.open("rb") as opened:
        try:
            while block := opened.read(1 << 22):
                decoded = decoder.decode(block)
                if "\0" in decoded:
                    return line + decoded.count("\n", 0, decoded.index("\0"))
                line += decoded.count("\n")
            decoder.decode(b"", final=True)
        except UnicodeError as error:
            return line + block.count(b"\n", 0, getattr(error, "start", 0))
    return None
