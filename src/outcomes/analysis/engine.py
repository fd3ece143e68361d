"""The only place that knows whether a relation is DuckDB's or Spark's."""

from collections.abc import Callable, Iterator
from typing import Any

import polars as pl
import pyarrow as pa

from outcomes.quoting import quoted

BATCH_ROWS = 65_536


def _is_spark(relation: Any) -> bool:
    return type(relation).__module__.startswith("pyspark")


def collect(relation: Any) -> pl.DataFrame:
    """The whole relation. Only for sums, settings and the bounded sample."""
    return pl.DataFrame(relation.toArrow() if _is_spark(relation) else relation.to_arrow_table())


def map_batches(
    relation: Any, function: Callable[[pl.DataFrame], pl.DataFrame], schema: pl.Schema
) -> Any:
    """Applies `function` a batch at a time, on Spark's executors or as DuckDB reads."""
    kinds = {pl.String: pa.string(), pl.Int64: pa.int64(), pl.Float64: pa.float64()}
    arrow_schema = pa.schema({name: kinds[type(kind)] for name, kind in schema.items()})

    def apply(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            result = function(pl.DataFrame(batch)).select(*schema)
            yield from result.to_arrow().cast(arrow_schema).to_batches()

    if _is_spark(relation):
        from pyspark.sql.pandas.types import from_arrow_schema

        return relation.mapInArrow(apply, from_arrow_schema(arrow_schema))
    return pa.RecordBatchReader.from_batches(
        arrow_schema, apply(relation.to_arrow_reader(BATCH_ROWS))
    )


def aggregate(relation: Any, keys: list[str], columns: dict[str, str]) -> Any:
    """Groups by `keys`, and gives each of `columns` the value of its SQL."""
    if _is_spark(relation):
        from pyspark.sql.functions import expr

        if not columns:
            return relation.select(*keys).distinct()
        return relation.groupBy(*keys).agg(*(expr(x).alias(name) for name, x in columns.items()))
    selected = [*keys, *(f"{sql} as {quoted(name)}" for name, sql in columns.items())]
    return relation.aggregate(", ".join(selected), ", ".join(keys)).to_arrow_reader(BATCH_ROWS)
