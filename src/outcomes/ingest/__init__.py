"""From a file as a service has it to the tables of one load."""

from outcomes.ingest.file import FileContents, plan_digest, read_file
from outcomes.ingest.plan import Planner

__all__ = ["FileContents", "Planner", "plan_digest", "read_file"]
