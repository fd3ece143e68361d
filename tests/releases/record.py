"""Keeps a small workspace that a release wrote, and the list of what that release offered.

usage: python tests/releases/record.py COMMIT

The release's own code does the work. All the data are simulated.
"""

import inspect
import json
import os
import pkgutil
import shutil
import subprocess
import sys
import tempfile
import tomllib
from importlib import import_module
from pathlib import Path

import duckdb
import numpy as np
import polars as pl

HERE = Path(__file__).resolve().parent
SETTINGS = """\
# The clinic's own comment.
occasions: [pre, post]
attributes: [sex]
missing_codes: [-99]
columns: {person_id: client}
files:
  "shifted*": {item_columns: {gad7: "G{n}"}, codes_start_at: {gad7: 1}}
calibration: {min_persons: 50, parameters: {hrqolda.total: published}}
services: {case_mix: [sex], joint: {mood: [phq9.total, gad7.total]}}
validation:
  phq9: {groups: [sex], retest: [pre, post], criterion: {attribute: sex, positive: f}}
"""
# Its items have names that a later built-in instrument took.
OWN = """\
id: low
higher_is: worse
responses: [0, 1, 2, 3]
items: [phq8_1, phq8_2, phq8_3]
reverse: [phq8_3]
scales: {total: {cutoff: 4}}
"""
ROUTINE = """\
person_ids: shared
standards: [nhs_talking_therapies]
episodes: {lapse_days: 200, credit: first}
"""
COHORTS = """\
standards: [nhs_talking_therapies, substance_use]
endings: {completed: [Planned exit], dropped_out: [Moved on]}
periods: {year_starts: april}
"""
SNAPSHOTS = 'files:\n  "nightly_*": {snapshot: true}'


def outcomes(*arguments):
    subprocess.run([sys.executable, "-m", "outcomes", *map(str, arguments)], check=True)


def write_files(inbox):
    from outcomes.instruments import builtin_instruments

    rng, n = np.random.default_rng(0), 80

    def answers(stem, n_items, trait):
        noisy = trait[:, None] + rng.normal(size=(len(trait), n_items))
        return {f"{stem}{k + 1}": np.digitize(each, [-0.8, 0, 1]) for k, each in enumerate(noisy.T)}

    people = {"client": [f"P{k}" for k in range(n)], "sex": rng.choice(["f", "m"], n)}
    people |= {"service": rng.choice(["North", "South"], n)}
    before = rng.normal(size=n)
    for occasion, day, trait in (
        ("pre", "2025-01-06", before),
        ("post", "2025-04-07", 0.6 * before + rng.normal(-0.5, 0.7, n)),
    ):
        keys = people | {"occasion": occasion, "date": day}
        items = answers("phq9_", 9, trait) | answers("phq8_", 3, trait)
        pl.DataFrame(keys | items | {"phq9_total": 99}).write_csv(inbox / f"{occasion}.csv")
        shifted = {name: each + 1 for name, each in answers("G", 7, trait).items()}
        pl.DataFrame(keys | shifted).write_csv(inbox / f"shifted_{occasion}.csv")
    every = {
        item.name: [rng.choice([choice.response for choice in item.choices]) for _ in range(2)]
        for each in builtin_instruments().values()
        for item in each.asked
    }
    keys = {"client": ["4411.0", "4412.0"], "occasion": "pre"}
    pl.DataFrame(keys | every).write_csv(inbox / "every.csv")
    (inbox / "long.csv").write_text(
        "client,occasion,item,response\nL,pre,audit_1,2\nL,pre,audit_9,1\nL,pre,audit,3\n"
    )
    header = "client,service,date," + ",".join(f"gad7_{k}" for k in range(1, 8))
    rows = [
        f"{k},{service},{day}{f',{answer}' * 7}"
        for service, day, answer in (("North", "2025-01-13", 2), ("South", "2025-01-20", 0))
        for k in range(1, 6)
    ]
    rows += [f"old,North,{day}{',1' * 7}" for day in ("1900-01-01", "2025-01-13", "UNK")]
    (inbox / "merged.csv").write_text("\n".join([header, *rows]))
    (inbox / "wrong.csv").write_text(f"{header}\nW,North,2025-01-13{',3' * 7}\n")


def write_routine_files(root):
    """Adds what store format 2 brought: referrals, totals and snapshots, with some bad rows."""
    settings = (root / "outcomes.yml").read_text().replace("files:", SNAPSHOTS)
    (root / "outcomes.yml").write_text(settings + ROUTINE)
    # From this release on, the reader refuses an answer that looks like a position.
    long = root / "inbox/long.csv"
    long.write_text(long.read_text().replace("audit_9,1", "audit_9,2"))
    referrals = ["client,service,referral_date,end_date,end_reason,clinician"]
    contacts = ["client,date,phq9,gad7,phq9_9"]
    for k in range(12):
        end = "2025-03-31,completed" if k % 3 else ","
        referrals.append(f"R{k},East,2025-01-0{1 + k % 5},{end},c{k % 2}")
        contacts += [f"R{k},2025-01-13,{15 + k},14,0", f"R{k},2025-03-17,{3 + k},5,{k == 3:d}"]
    contacts += ["4412,2025-03-17,20,5,0", "R6,2025-02-31,20,5,3", "Gone-77;2025-03-17;20;5;0"]
    (root / "inbox/referrals.csv").write_text("\n".join([*referrals, "Gone-77,East,2025-01-06,,,"]))
    for night, rows in enumerate((contacts[:1] + contacts[2:], contacts), 1):
        (root / f"inbox/nightly_{night}.csv").write_text("\n".join([*rows, contacts[2], ""]))


def write_cohort_files(root):
    """Adds what store format 3 brought: starts, endings, and reviews after treatment."""
    settings = (root / "outcomes.yml").read_text()
    (root / "outcomes.yml").write_text(
        settings.replace("standards: [nhs_talking_therapies]\n", COHORTS)
    )
    starts = ["client,service,referral_date,treatment_start,end_date,end_reason"]
    forms = ["client,date,days_of_use_opiates"]
    for k in range(16):
        month, reason = (5, 8)[k % 2], ("Planned exit", "Moved on", "Planned exit")[k % 3]
        start, end = f"2024-{month:02}-1{k % 5}", f"2024-{month + 1 + k % 3:02}-20"
        starts.append(f"S{k},Rehab,2024-{month:02}-01,{start},{end},{reason}")
        review = ("2024-11-15", "2025-02-15")[k % 2]
        forms += [f"S{k},{start},{10 + k}", f"S{k},{review},{k % 3 * 4}"]
    (root / "inbox/starts.csv").write_text("\n".join(starts))
    (root / "inbox/use.csv").write_text("\n".join(forms))


def offered(project, marts):
    import typer

    import outcomes as package
    from outcomes.cli import app
    from outcomes.instruments.schema import InstrumentKeys
    from outcomes.settings import Settings

    def keys_of(schema):
        described = schema.model_json_schema()
        parts = {"": described, **described["$defs"]}
        return sorted(f"{name}.{key}" for name, each in parts.items() for key in each["properties"])

    def names_in(module):
        return {
            name: list(inspect.signature(value).parameters) if inspect.isfunction(value) else None
            for name, value in vars(module).items()
            if name in getattr(module, "__all__", ())
            or (name[0] != "_" and getattr(value, "__module__", None) == module.__name__)
        }

    def flags_of(group):
        for name, command in group.commands.items():
            yield name, sorted(x for each in command.params for x in each.opts if x[0] == "-")
            if hasattr(command, "commands"):
                yield from ((f"{name} {inner}", flags) for inner, flags in flags_of(command))

    modules = [each.name for each in pkgutil.walk_packages(package.__path__, "outcomes.")]
    with duckdb.connect(project / "work.duckdb", read_only=True) as work:
        models = work.sql(
            "select table_name, list(column_name order by column_index) from duckdb_columns() "
            "where not internal group by 1 order by 1"
        ).fetchall()
    described = tomllib.loads(Path("pyproject.toml").read_text())["project"]
    return {
        "version": described.get("version") or package.__version__,
        "commands": dict(flags_of(typer.main.get_command(app))),
        "settings": keys_of(Settings),
        "instrument_keys": keys_of(InstrumentKeys),
        "python": {
            name: names_in(import_module(name))
            for name in ("outcomes", *modules)
            if "__main__" not in name
        },
        "marts": {
            name: {column: str(kind) for column, kind in table.schema.items()}
            for name, table in marts.items()
        },
        "models": dict(models),
    }


def record(kept):
    root = Path("workspace")
    outcomes("init", root)
    (root / "outcomes.yml").write_text(SETTINGS)
    (root / "instruments" / "low.yml").write_text(OWN)
    write_files(root / "inbox")
    has_episodes = Path("src/outcomes/ingest/episodes.py").exists()
    if has_episodes:
        write_routine_files(root)
    has_returns = Path("src/outcomes/store/returns.py").exists()
    if has_returns:
        write_cohort_files(root)
    commands = [
        ["refresh"],
        ["withdraw", "wrong.csv"],
        ["calibrate", "phq9.total"],
        ["calibrate", "phq9.total", "--activate", 1],
        ["forget", "--yes", "4412" if has_episodes else "4412.0"],
    ]
    if has_episodes:
        commands.append(["forget", "--yes", "Gone-77"])
    if has_returns:
        commands += [
            ["returns", "save", "sent", "--standard", "substance_use"],
            ["report", "--caseload", "--output", root / "team/caseload.html"],
            ["export", root / "shared", "--mart", "episodes"],
        ]
    for command in commands:
        outcomes("-w", root, *command)
    with duckdb.connect(root / "warehouse.duckdb", read_only=True) as warehouse:
        names = [name for (name,) in warehouse.sql("show tables").fetchall()]
        marts = {name: warehouse.table(name).pl() for name in names}
    listed = offered(root / "build", marts)
    (root / "marts").mkdir()
    for name, table in marts.items():
        table.write_parquet(root / "marts" / f"{name}.parquet")
    shutil.rmtree(root / "build")
    (root / "warehouse.duckdb").unlink()
    shutil.make_archive(str(kept), "xztar", root, owner="root", group="root")
    kept.with_suffix(".json").write_text(json.dumps(listed, indent=0) + "\n")


if __name__ == "__main__":
    commit = sys.argv[1]
    if os.environ.get("RELEASE"):
        record(HERE / commit)
    else:
        with tempfile.TemporaryDirectory() as folder:
            archive = subprocess.check_output(["git", "archive", commit], cwd=HERE.parents[1])
            subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
            inside = os.environ | {"RELEASE": "1", "PYTHONPATH": f"{folder}/src"}
            command = [sys.executable, HERE / "record.py", commit]
            subprocess.run(command, cwd=folder, env=inside, check=True)
