"""The same dbt models on Spark: dbt compiles them, sqlglot translates them, and this runs them."""

import shutil
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import polars as pl

from outcomes.analysis.engine import collect
from outcomes.build.dbt import Announce
from outcomes.build.log import new_log
from outcomes.build.nodes import Node
from outcomes.build.own.models import OwnModels, warning_of
from outcomes.build.plan import plan_of
from outcomes.build.spark.output import Output
from outcomes.build.spark.session import start_session
from outcomes.build.spark.sources import read_source, to_frame
from outcomes.build.spark.translation import SOURCE, spark_type, to_spark, view_name
from outcomes.workspace import Workspace


@contextmanager
def build_on_spark(
    workspace: Workspace,
    wanted: Sequence[str],
    announce: Announce,
    notes: list[str] | None = None,
    own: OwnModels | None = None,
) -> Iterator[list[pl.DataFrame]]:
    """Gives the `wanted` tables once every test has passed, and publishes when the block ends.

    The tests' warnings are added to `notes`.
    """
    announce("Starting Spark")
    own = own or OwnModels(workspace)
    with start_session(workspace) as spark:
        nodes = [*plan_of(workspace, announce), *own.compiled()]
        output = Output(workspace, uuid.uuid4().hex[:8], own)
        runner = _Runner(workspace, spark, output, [] if notes is None else notes)
        try:
            with new_log(workspace, len(nodes), announce) as log:
                for node in nodes:
                    with log.building(node):
                        runner.run(node)
            yield [collect(spark.table(name)) for name in wanted]
            output.publish(spark, [x for x in nodes if x.is_mart or x.is_in_published_file])
        finally:
            shutil.rmtree(workspace.build / "spark", ignore_errors=True)
            output.discard_drafts()


class _Runner:
    """Runs nodes one at a time, and leaves each as a temporary view for those that read it."""

    def __init__(self, workspace: Workspace, spark: Any, output: Output, notes: list[str]) -> None:
        self.workspace, self.spark, self.output, self.notes = workspace, spark, output, notes
        self.sources: set[tuple[str, str]] = set()

    def run(self, node: Node) -> None:
        frame = self._frame(node)
        if node.kind == "test":
            n_rows = int(frame.count())
            node.check_result(n_rows)
            if n_rows:
                self.notes.append(warning_of(node.name, n_rows))
            return
        if node.is_typed:
            node.check_columns(frame.columns)
            frame = frame.select(
                [frame[c.name].cast(spark_type(c.data_type)).alias(c.name) for c in node.columns]
            )
        if node.is_mart or node.kind not in ("view", "seed"):
            path = self.output.draft(node)
            frame.write.mode("overwrite").parquet(path)
            frame = self.spark.read.schema(frame.schema).parquet(path)
        frame.createOrReplaceTempView(view_name(node.relation))

    def _frame(self, node: Node) -> Any:
        if node.kind == "seed":
            return to_frame(self.spark, node.seed_rows())
        if node.language == "sql":
            return self._query(node.code)
        result = node.call(lambda name: self._query(f"select * from {name}"), self.spark)
        return to_frame(self.spark, result) if isinstance(result, pl.DataFrame) else result

    def _query(self, sql: str) -> Any:
        for source, table in set(SOURCE.findall(sql)) - self.sources:
            frame = read_source(self.spark, self.workspace, source, table)
            frame.createOrReplaceTempView(f"{source}__{table}")
            self.sources.add((source, table))
        return self.spark.sql(to_spark(sql))
