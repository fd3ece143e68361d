"""The models of dbt_package/ that give the main marts, and a few more, back to a host project.

`make package` writes them again from our contracts.
"""

from pathlib import Path

import yaml

from outcomes.contracts import contracts, description_of
from outcomes.resources import DBT_PROJECT

FOLDER = DBT_PROJECT / "dbt_package" / "models" / "marts"
_GENERATED = "Generated from the mart's contract by `make package`."


def generated_models() -> dict[Path, str]:
    marts = {
        name: each
        for name, each in contracts().items()
        if each["config"]["meta"].keys() & {"is_main", "is_in_package"}
    }
    files, described = {}, []
    for name, mart in sorted(marts.items()):
        files[FOLDER / f"outcomes__{name}.sql"] = (
            f"-- {_GENERATED}\n-- depends_on: {{{{ ref('outcomes__refresh') }}}}\n"
            f"{{{{ outcomes_warehouse.published_mart('{name}') }}}}\n"
        )
        columns = [
            {key: column[key] for key in ("name", "data_type")}
            | {"description": description_of(column)}
            for column in mart["columns"]
        ]
        described.append(
            {
                "name": f"outcomes__{name}",
                "description": mart["description"],
                "config": {"meta": {"privacy": mart["config"]["meta"]["privacy"]}},
                "columns": columns,
            }
        )
    text = yaml.safe_dump(
        {"version": 2, "models": described}, sort_keys=False, allow_unicode=True, width=96
    )
    files[FOLDER / "models.yml"] = f"# {_GENERATED}\n{text}"
    files[FOLDER.parents[1] / "macros" / "main_marts.sql"] = (
        f"{{# {_GENERATED} #}}\n"
        f"{{% macro main_marts() %}}{' '.join(sorted(marts))}{{% endmacro %}}\n"
    )
    return files


def write_models() -> None:
    for path in FOLDER.glob("*"):
        path.unlink()
    for path, text in generated_models().items():
        path.write_text(text, encoding="utf-8")
