"""Hands the host's records over as snapshots, refreshes the workspace, and exports the main marts.

This runs in the host's environment, so it imports nothing of ours and calls the command instead.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any


def model(dbt: Any, session: Any) -> Any:
    settings = dbt.ref("outcomes__settings").fetchall()
    if not settings:
        return session.sql(
            "select 'skipped' as status, null::varchar as problems, null::varchar as warnings"
        )
    workspace, named, marts, has_episodes, accepts = settings[0]
    # Episodes go first, so that no refresh in between finds answers without their referral.
    given = {"dbt_episodes": dbt.ref("outcomes__episodes_given")} if has_episodes else {}
    given["dbt_answers"] = dbt.ref("outcomes__answers_given")
    command = shutil.which(named) or shutil.which(named, path=str(Path(sys.executable).parent))
    if not command:
        raise RuntimeError(
            f"There is no command '{named}'. Install outcomes-warehouse in any environment, and "
            "set outcomes_command to the path of its `outcomes`."
        )

    def run(*arguments: str, may_exit_with: int = 0) -> str:
        done = subprocess.run(
            [command, *arguments, "--workspace", workspace], capture_output=True, text=True
        )
        if done.returncode not in (0, may_exit_with):
            message = done.stderr.strip()
            if arguments[0] == "load":
                message += " In dbt, accept it with: --vars '{outcomes_accept: true}'"
            raise RuntimeError(message)
        return done.stdout

    if not Path(workspace, "outcomes.yml").exists():
        run("init")
    with tempfile.TemporaryDirectory() as folder:
        for name, rows in given.items():
            path = str(Path(folder, f"{name}.parquet"))
            rows.write_parquet(path)
            options = ["--accept"] if accepts else []
            run("load", path, "--snapshot", name, *options)
    result = json.loads(run("refresh", "--json", may_exit_with=2))
    if result["error"]:
        raise RuntimeError(result["error"])
    chosen = [word for name in marts.split() for word in ("--mart", name)]
    run("export", str(Path(workspace, "exports", "dbt")), *chosen)
    said = [result["status"], "\n".join(result["problems"]), "\n".join(result["warnings"])]
    status, problems, warnings = ("'" + text.replace("'", "''") + "'" for text in said)
    return session.sql(
        f"select {status} as status, nullif({problems}, '') as problems, "
        f"nullif({warnings}, '') as warnings"
    )
