"""What a reader of the marts should know of the data behind them."""

from outcomes.store.loads import LoadState, Store
from outcomes.store.pulling import freshness
from outcomes.workspace import Workspace


def load_warnings(workspace: Workspace, store: Store) -> list[tuple[str, str, str]]:
    """Lists each issue with its subject and a sentence. It names no file, for privacy."""
    found = []
    for source in (each for each in freshness(workspace) if each["error"]):
        name, when = source["name"], source["pulled_at"]
        since = f"Its data are as of {when[:16]} UTC." if when else "None of its data are here."
        found.append(("source_is_stale", name, f"The source {name} is stale. {since}"))
    for load in store.current_loads():
        subject = f"load {load.load_id}"
        if load.is_held:
            said = f"Load {load.load_id} is left out, because the settings now refuse its file."
            found.append(("load_left_out", subject, said))
        elif load.state == LoadState.OUTDATED:
            said = f"Load {load.load_id} was read under earlier settings, and its file is gone."
            found.append(("load_read_otherwise", subject, said))
    return found
