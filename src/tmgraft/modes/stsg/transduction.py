"""Bottom-up transduction of a parse tree into a packed forest, as in PaCo-MT."""

from itertools import islice, product

from tmgraft.formats.trees.tree import Tree
from tmgraft.modes.stsg.sides import Side, bag, node_symbol, phrase, site
from tmgraft.modes.stsg.transducers import SideRules
from tmgraft.transducers.chart.graph import Constituent, Edge, Graph, Match

# A node has exponentially many horizontally complete subtrees. The shallowest, which rules most often are, come first.
SUBTREES_OF_A_NODE = 64


def transduce(tree: Tree, rules: SideRules, graph: Graph) -> None:
    """Give each node an edge with every rule that matches there, in whatever order its children stand."""
    children, words = tree.children(), {word.start: word for word in graph.words}
    edges: dict[tuple[int, int], Constituent] = {}
    subtrees: dict[int, list[Side]] = {}
    for index, node in reversed(list(enumerate(tree.nodes))):
        whole = phrase(node, tree.words)
        choices = islice(product(*(subtrees.pop(child) for child in children[index])), SUBTREES_OF_A_NODE)
        relations = [tree.nodes[child].edge for child in children[index]]
        subtrees[index] = [bag(node, chosen, relations) for chosen in choices] if children[index] else [whole]
        edge = Constituent(node.start, node.stop, node_symbol(node), rules, depth=0)
        for side in dict.fromkeys([whole, *subtrees[index]]):
            if (state := rules.find(side.text)) is not None:
                leaves: list[Edge] = [edges[leaf[:2]] if leaf.is_site else words[leaf.start] for leaf in side.leaves]
                slots = tuple(leaf for leaf in leaves if isinstance(leaf, Constituent))
                edge.matches.append(Match(node.start, state, tuple(leaves), slots))
        if edge.matches:
            edges[node.start, node.stop] = edge
            subtrees[index].insert(0, site(node))
            graph.add(edge)
