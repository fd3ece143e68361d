"""Reads a service's file, in the form in which it was exported, into the tables of one load."""

from outcomes.ingest.file import FileContents, plan_digest, read_file
from outcomes.ingest.plan import Planner

__all__ = ["FileContents", "Planner", "plan_digest", "read_file"]
