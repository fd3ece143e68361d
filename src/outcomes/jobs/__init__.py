"""The jobs that change a workspace. Each holds its lock, and ends by writing the outputs.

A job imports DuckDB, scipy and the like only once it needs them, so that a scheduled refresh with
nothing new stays quick.
"""

from outcomes.jobs.calibrating import activate, calibrate
from outcomes.jobs.erasure import forget
from outcomes.jobs.refreshing import accept, load, refresh, upgrade, withdraw
from outcomes.jobs.returns import save_return, write_return
from outcomes.jobs.starting import settle, settle_episodes, start

__all__ = [
    "accept",
    "activate",
    "calibrate",
    "forget",
    "load",
    "refresh",
    "save_return",
    "settle",
    "settle_episodes",
    "start",
    "upgrade",
    "withdraw",
    "write_return",
]
