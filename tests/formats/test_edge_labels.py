import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tmgraft.formats.trees.bracketed import read_linked_pairs, read_tree, write_tree_pair
from tmgraft.formats.trees.conllu import read_conllu
from tmgraft.formats.trees.files import read_treebank, write_tiger_treebank
from tmgraft.formats.trees.parquet import read_tree_pairs, write_tree_pairs
from tmgraft.formats.trees.tree import TreePair

ROWS = [("Open", "VERB", 0, "root"), ("my", "PRON", 3, "nmod:poss"), ("file", "NOUN", 1, "obj"), ("now", "ADV", 1, "_")]
LINES = [f"{n}\t{word}\t_\t{tag}\t_\t_\t{head}\t{edge}\t_\t_" for n, (word, tag, head, edge) in enumerate(ROWS, 1)]
TREE = next(read_conllu(LINES, "test")).sentence.tree
PAIR = TreePair(TREE, read_tree("(S (V@a<b x) (@NP y))", ""), np.array([[0, 4, 0, 2]], np.int32))


def edges(tree):
    return [node.edge for node in tree.nodes]


def test_a_relation_goes_to_the_words_constituent():
    assert edges(TREE) == ["root", "hd", "obj", "nmod:poss", "hd", ""]


def test_a_chain_keeps_its_outer_edge_and_a_binarised_label_is_none():
    assert read_tree("(S (NP@su (N@hd x)) (@VP y))", "").nodes[1:] == (
        (0, 1, "NP::N", "3", "su"),
        (1, 2, "@VP", "4", ""),
    )


@pytest.mark.parametrize("kind", ["bracketed", "tiger", "parquet"])
def test_edges_survive_each_export(tmp_path, kind):
    if kind == "bracketed":
        (found,) = read_linked_pairs(write_tree_pair(PAIR).splitlines(), "test")
    elif kind == "tiger":
        write_tiger_treebank(tmp_path, [PAIR], ("en", "fr"))
        (found,) = read_treebank([tmp_path / name for name in ("links.xml", "source.xml", "target.xml")])
    else:
        write_tree_pairs(tmp_path / "trees.parquet", [(1, PAIR)])
        ((_, found),) = read_tree_pairs(tmp_path / "trees.parquet")
    assert [edges(tree)[1:] for tree in found[:2]] == [edges(TREE)[1:], ["a<b", ""]]


def test_a_treebank_that_was_stored_without_edges_opens(tmp_path):
    write_tree_pairs(path := tmp_path / "trees.parquet", [(1, PAIR)])
    (row,) = pq.read_table(path).to_pylist()
    for node in (*row["source_nodes"], *row["target_nodes"]):
        del node["edge"]
    pq.write_table(pa.Table.from_pylist([row]), path)
    assert next(read_tree_pairs(path))[1].source == TREE.without_edges()
