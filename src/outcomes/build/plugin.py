"""A dbt-duckdb plugin that checks that the workspace is ready, and offers our SQL macros."""

import os
from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt_common.exceptions import DbtRuntimeError

from outcomes.build.statements import limit_macros


class Plugin(BasePlugin):
    def initialize(self, plugin_config: dict[str, Any]) -> None:
        named = os.environ.get("OUTCOMES_WORKSPACE")
        if named is not None and not Path(named, "build", "inputs").is_dir():
            raise DbtRuntimeError(
                f"{Path(named).resolve()} is no prepared workspace. Set OUTCOMES_WORKSPACE to one, "
                "after `outcomes prepare -w DIR` or `outcomes demo DIR`."
            )

    def configure_connection(self, conn: Any) -> None:
        conn.execute(limit_macros())
