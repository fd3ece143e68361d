"""Running the nodes of a plan side by side, each once those that it reads are done."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import TopologicalSorter

from outcomes.build.nodes import Node


def run_in_order(nodes: Sequence[Node], run: Callable[[Node], None], n_queries: int) -> None:
    """Runs up to `n_queries` SQL nodes at once, and one Python model beside them.

    Python models would only take turns at the interpreter, so a second never starts. The first
    error ends the run, once the nodes that have started are done.
    """
    by_name = {node.name: node for node in nodes}
    reads = {node.name: sorted(by_name.keys() & node.reads) for node in nodes}
    order, waiting_on = TopologicalSorter(reads), _longest_chains(reads)
    order.prepare()
    ready: list[Node] = []
    running: dict[Future[None], Node] = {}

    def has_room_for(node: Node) -> bool:
        alike = [other for other in running.values() if other.is_python == node.is_python]
        return len(alike) < (1 if node.is_python else n_queries)

    with ThreadPoolExecutor(n_queries + 1) as threads:
        while order.is_active():
            ready += [by_name[name] for name in order.get_ready()]
            # The longest chain starts first, or the build would end with one core idle.
            for node in sorted(ready, key=lambda node: (-waiting_on[node.name], node.name)):
                if has_room_for(node):
                    ready.remove(node)
                    running[threads.submit(run, node)] = node
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                future.result()
                order.done(running.pop(future).name)


def _longest_chains(reads: dict[str, list[str]]) -> dict[str, int]:
    """Returns, for each node, the length of the longest chain of nodes that wait for it."""
    lengths = dict.fromkeys(reads, 0)
    for name in reversed(list(TopologicalSorter(reads).static_order())):
        for parent in reads[name]:
            lengths[parent] = max(lengths[parent], lengths[name] + 1)
    return lengths
