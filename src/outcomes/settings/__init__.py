"""What a workspace's `outcomes.yml` says, checked against its instruments."""

from outcomes.settings.checks import read_settings
from outcomes.settings.schema import Reading, Settings

__all__ = ["Reading", "Settings", "read_settings"]
