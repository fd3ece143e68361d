"""The store and the inputs as Spark's data frames."""

import re
from typing import Any

import polars as pl
import pyarrow.parquet as pq

from outcomes.workspace import Workspace


def read_source(spark: Any, workspace: Workspace, source: str, table: str) -> Any:
    """Returns one table of a source as a data frame.

    The executors read the store themselves. The inputs are small, and go through the driver.
    """
    if source == "store":
        root = re.sub(r"([*?\[\]{}\\])", r"\\\1", workspace.store.as_posix())
        # A load of an earlier format lacks the newer columns.
        reader = spark.read.option("mergeSchema", "true")
        return reader.parquet(f"file:{root}/loads/*/{table}.parquet")
    return spark.createDataFrame(pq.read_table(workspace.build / "inputs" / f"{table}.parquet"))


def to_frame(spark: Any, table: pl.DataFrame) -> Any:
    return spark.createDataFrame(table.to_arrow(compat_level=pl.CompatLevel.oldest()))
