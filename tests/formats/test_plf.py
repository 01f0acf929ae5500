import ast
import gzip
from math import log

import pytest

from tmgraft.core.errors import InputError
from tmgraft.core.files.sources import bytes_source
from tmgraft.formats.models.plf import Arc, Lattice, read_lattices


def read(text):
    return read_lattices(bytes_source("in.plf", text.encode()))


def test_arcs_quotes_epsilons_and_empty_lattices():
    lattices = read("""((('l\\'a', -0.5, 1),("*EPS*",-1e-1,-1,2),), (('(', 0, 1)))\r\n\n()\n""")
    arcs = Arc(0, 1, "l'a", -0.5), Arc(0, 2, "", -1.1), Arc(1, 2, "(", 0)
    assert lattices == [Lattice(2, arcs), Lattice(0, ()), Lattice(0, ())]


def test_probabilities_become_logarithms():
    [lattice] = read("((('a',1.0,1),),(('b',0.25,1),('c',0.75,1),),)")
    assert [arc.score for arc in lattice.arcs] == [0, log(0.25), log(0.75)]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("plain text", "column 1: expected \\("),
        ("((('a', 0, 1),),", "column 17: expected a node"),
        ("((('a', x, 1),),)", "column 3: expected an arc"),
        ("((('a', 0, 1),),) more", "end of the line"),
        ("((('a', 0, 0),),)", "distance 0"),
        ("((('a', 0, 2),),)", "distance 2"),
        ("((('a', -1e999, 1),),)", "too large"),
        ("((('a', 0, 1),),(),)", "from node 2"),
    ],
)
def test_a_fault_is_named_with_its_place(line, cause):
    with pytest.raises(InputError, match=f"in.plf, line 2.*{cause}"):
        read(f"()\n{line}\n")


def test_real_lattices_read_as_python_reads_them(shared):
    lines = gzip.decompress((shared / "gold/fisher/fisher_dev.plf.es.gz").read_bytes()).decode().splitlines()[::20]
    for lattice, line in zip(read("\n".join(lines) + "\n"), lines, strict=True):
        nodes = enumerate(ast.literal_eval(line or "()"))
        assert list(lattice.arcs) == [(n, n + step, word, score) for n, node in nodes for word, score, step in node]
