"""The code blocks of the README and the docs."""

import hashlib
import html
import re
import shlex
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = ["README.md", *sorted(f"docs/{path.name}" for path in ROOT.glob("docs/*.md"))]


def blocks_in(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.S | re.M)


def commands_in(page):
    lines = [
        line for block in blocks_in(page, "sh") for line in block.replace("\\\n", "").splitlines()
    ]
    return [words for line in lines if (words := shlex.split(line, comments=True))]


def queries():
    """The queries that run on the marts, by a key of their page and their text.

    A query that changes by more than its spacing has a new key.
    """
    found = {}
    for page in PAGES:
        for sql in blocks_in(page, "sql"):
            if "ref(" not in sql:
                digest = hashlib.sha256(" ".join(sql.split()).encode()).hexdigest()
                found[f"{Path(page).stem}:{digest[:6]}"] = sql
    return found


def result_of(site, key):
    return site.frame(queries()[key])


def words(page):
    """What an HTML page says."""
    return html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", page, flags=re.S))
