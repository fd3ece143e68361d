"""Reading one file with given settings, without a workspace."""

from outcomes.ingest import Planner, read_file
from outcomes.instruments import builtin_instruments, parse_instrument
from outcomes.settings import Settings

TRIO = parse_instrument(
    {
        "id": "q",
        "higher_is": "worse",
        "responses": {0: "Not at all", 1: "Sometimes", 2: "Très souvent"},
        "items": 3,
        "reverse": ["q_3"],
        "scales": {"total": {}},
    },
    "q.yml",
)


def read(path, **settings):
    instruments = builtin_instruments() | {"q": TRIO}
    return read_file(path, Planner(path.name, Settings.model_validate(settings), instruments))


def answers(path, *fields, **settings):
    """Each assessment's fields, then its responses."""
    table = read(path, **settings).tables["assessments"]
    return table.select("person_id", *fields, "responses").rows()


def written(folder, content, name="answers.csv"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path
