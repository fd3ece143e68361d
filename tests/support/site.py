"""A workspace, driven as a user would."""

import io
import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass

import duckdb
import polars as pl
from polars.testing import assert_frame_equal

import outcomes
from outcomes.cli import main
from outcomes.quoting import literal


@dataclass
class Result:
    code: int
    out: str
    err: str


class Site:
    def __init__(self, root):
        self.root = root
        self.warehouse = root / "warehouse.duckdb"

    def run(self, *arguments):
        out, err = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True), io.StringIO()
        code = 0
        with redirect_stdout(out), redirect_stderr(err):
            try:
                main(["--workspace", str(self.root), *map(str, arguments)])
            except SystemExit as exit:
                code = exit.code
        return Result(code, out.buffer.getvalue().decode(), err.getvalue())

    def ok(self, *arguments):
        result = self.run(*arguments)
        assert result.code == 0, result.out + result.err
        return result.out

    def refused(self, *arguments):
        result = self.run(*arguments)
        assert result.code == 2, result.out + result.err
        return result.err

    def start(self, *arguments, **options):
        """As a process of its own."""
        command = [sys.executable, "-m", "outcomes", *map(str, arguments)]
        return subprocess.Popen(
            command,
            cwd=self.root,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            **options,
        )

    def write(self, name, content):
        """Dated a little earlier, so that a refresh need not wait for it to settle."""
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        content.write_csv(path) if isinstance(content, pl.DataFrame) else path.write_text(
            content, encoding="utf-8"
        )
        os.utime(path, (time.time() - 5,) * 2)
        return path

    def add_settings(self, text):
        self.write("outcomes.yml", (self.root / "outcomes.yml").read_text() + text + "\n")

    def frame(self, sql):
        return outcomes.read(sql, self.root)

    def rows(self, sql):
        return self.frame(sql).rows()

    def value(self, sql):
        return self.frame(sql).item()

    @property
    def was_incremental(self):
        """Only a full build loads the seeds."""
        log = (self.root / "build/logs/dbt.log").read_text()
        return not re.search(r"seed (file \S*)?builtin_", log)

    def copy(self, root):
        shutil.copytree(self.root, root)
        return Site(root)

    def marts(self):
        with duckdb.connect() as connection:
            connection.execute(f"attach {literal(self.warehouse)} as w (read_only); use w")
            return {
                name: connection.table(name).pl()
                for (name,) in connection.sql("show tables").fetchall()
            }


def assert_same_marts(one, other, without=("runs",), tolerance=1e-7):
    assert set(one) == set(other)
    for name in sorted(set(one) - set(without)):
        order = [
            pl.col(c).round(5) if kind.is_float() else pl.col(c)
            for c, kind in one[name].schema.items()
        ]
        order.sort(key=lambda column: one[name].schema[column.meta.output_name()].is_float())
        try:
            assert_frame_equal(
                one[name].sort(order), other[name].sort(order), rel_tol=tolerance, abs_tol=tolerance
            )
        except AssertionError as error:
            raise AssertionError(f"{name}: {error}") from None
