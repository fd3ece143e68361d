"""Where Spark writes: a folder for each run, and a pointer that moves once the run is tested."""

import shutil
from contextlib import chdir
from pathlib import Path
from typing import Any

from outcomes.build.direct import connect, run_node
from outcomes.build.nodes import Node
from outcomes.build.own.models import OwnModels
from outcomes.build.spark.translation import view_name
from outcomes.build.statements import comments_on
from outcomes.files import now, read_json, write_json
from outcomes.quoting import quoted
from outcomes.resources import OWN_DATABASE
from outcomes.store.exports import record_private_export
from outcomes.workspace import Workspace

POINTER = "published"


class Output:
    """`OUTPUT/published` holds the name of the folder under `OUTPUT/runs` to read."""

    def __init__(self, workspace: Workspace, token: str, own: OwnModels) -> None:
        settings = workspace.settings.spark
        self.workspace, self.own, self.is_local = workspace, own, settings.is_local
        self.root = (
            str((workspace.root / settings.output).resolve())
            if self.is_local
            else settings.output.rstrip("/")
        )
        self.run = f"{now().replace('-', '').replace(':', '').replace(' ', 'T')}-{token}"
        if self.is_local:
            # Made here under the workspace's umask, since Spark would open it to everyone.
            Path(self.root).mkdir(parents=True, exist_ok=True)

    def draft(self, node: Node) -> str:
        """Returns the URL to which Spark writes a model."""
        return f"file:{self._folder(node)}" if self.is_local else self._folder(node)

    def _folder(self, node: Node) -> str:
        if not node.is_mart:
            return f"{self.root}/work/{view_name(node.relation)}"
        name = node.alias if node.is_own else self.own.published_name(node)
        return f"{self.root}/runs/{self.run}/{name}"

    def publish(self, spark: Any, marts: list[Node]) -> None:
        """Moves the pointer to this run."""
        if self.is_local:
            self._gather(marts)
            write_json(Path(self.root, POINTER, "part-0.json"), {"run": self.run})
        else:
            pointer = spark.createDataFrame([(self.run,)], "run string").coalesce(1)
            pointer.write.mode("overwrite").json(f"{self.root}/{POINTER}")
        record_private_export(self.workspace, self.root)

    def discard_drafts(self) -> None:
        """Deletes all but the published run, if local. Remote folders are left to their owner."""
        if self.is_local:
            published = read_json(Path(self.root, POINTER, "part-0.json"), {}).get("run")
            for folder in (Path(self.root, "work"), *Path(self.root).glob("runs/*T*-*")):
                if folder.name != published:
                    shutil.rmtree(folder, ignore_errors=True)

    def _gather(self, marts: list[Node]) -> None:
        """Copies the marts and their storage into the build's databases, to be published."""
        for path in self.workspace.build.glob("*.duckdb*"):
            path.unlink()
        with chdir(self.workspace.root), connect(self.workspace, ":memory:") as connection:
            connection.execute(f"attach 'build/{OWN_DATABASE}.duckdb'")
            for node in marts:
                if node.is_published_view:
                    run_node(connection, node, is_incremental=False)
                    continue
                files = [str(path) for path in Path(self._folder(node)).glob("*.parquet")]
                table = f"{OWN_DATABASE}.{quoted(node.alias)}" if node.is_own else node.relation
                connection.execute(
                    f"create table {table} as select * from read_parquet(?)", [files]
                )
                connection.execute(comments_on(node, table))
