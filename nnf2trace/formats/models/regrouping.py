"""Other brackets for a network's conjunctions. They are part of the encodings, and so must never change.

Some inputs of a conjunction are replaced by their conjunction, or the reverse. So every node keeps its meaning.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from itertools import combinations

from nnf2trace.formats.models.network import Network, Node

_WIDEST = 256  # shared inputs of a conjunction whose pairs are looked at


def _users(network: Network, tops: Sequence[Node]) -> tuple[list[Node], Counter[Node]]:
    """The conjunctions below the tops, each after its inputs, and how often each node is used."""
    nodes, users = list(network.below(tops)), Counter(map(abs, tops))
    users.update(abs(x) for node in nodes for x in network.inputs[node])
    return list(filter(network.is_conjunction, nodes)), users


def merge(network: Network, tops: Sequence[Node]) -> None:
    """A conjunction whose only use is in another becomes part of that. So a clause stays one, however written."""
    conjunctions, users = _users(network, tops)
    merged: set[Node] = set()
    for node in reversed(conjunctions):
        network.clock.tick()
        if node in merged:
            continue
        inputs, waiting = [], list(reversed(network.inputs[node]))
        while waiting:
            if network.is_conjunction(x := waiting.pop()) and users[x] == 1:
                waiting += reversed(network.inputs[x])
                merged.add(x)
            else:
                inputs.append(x)
        network.inputs[node] = tuple(dict.fromkeys(inputs))


def share_pairs(network: Network, tops: Sequence[Node]) -> None:
    """While several conjunctions have the same two inputs, the commonest such pair becomes a node, as in Re-Pair.

    Fault trees list the same causes under many gates, and this can halve the width of a tree decomposition.
    """
    conjunctions, users = _users(network, tops)
    # By node, the place of each input, and the inputs that can be in a pair.
    inputs = {node: {x: place for place, x in enumerate(network.inputs[node])} for node in conjunctions}
    shared = {node: {x for x in inputs[node] if users[abs(x)] > 1} for node in conjunctions}
    holders = defaultdict[tuple[Node, Node], list[Node]](list)
    for node in conjunctions:
        network.clock.tick()
        for pair in combinations(sorted(shared[node]), 2) if len(shared[node]) <= _WIDEST else ():
            holders[pair].append(node)
    queue = [(-len(nodes), pair) for pair, nodes in holders.items() if len(nodes) > 1]
    heapify(queue)
    while queue:
        network.clock.tick()
        rank, pair = heappop(queue)
        nodes = holders[pair] = [node for node in holders[pair] if shared[node].issuperset(pair)]
        if len(nodes) < -rank:  # some have lost one of the two since it was ranked
            if len(nodes) > 1:
                heappush(queue, (-len(nodes), pair))
            continue
        both = next((node for node in nodes if len(inputs[node]) == 2), None) or network.new(pair)
        partners = defaultdict[Node, list[Node]](list)
        for node in nodes:
            if node != both:
                place = min(inputs[node].pop(x) for x in pair)
                shared[node].difference_update(pair)
                for x in shared[node] - {both}:
                    partners[x].append(node)
                inputs[node][both] = place
                shared[node].add(both)
        for x, common in partners.items():
            if len(common) > 1:
                holders[x, both] = common
                heappush(queue, (-len(common), (x, both)))
    for node in conjunctions:
        network.inputs[node] = tuple(sorted(inputs[node], key=inputs[node].__getitem__))
