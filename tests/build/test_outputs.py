import pytest

from tmgraft.build.outputs import clear_partial_outputs, staged
from tmgraft.build.shards import shard_names, shard_rows
from tmgraft.errors import TmgraftError


def test_an_output_appears_whole_or_not_at_all(tmp_path):
    with pytest.raises(OSError, match="full"), staged(tmp_path / "model") as path:
        path.write_text("half")
        raise OSError("full")
    assert list(tmp_path.iterdir()) == []
    with staged(tmp_path / "model") as path:
        path.write_text("whole")
        assert not (tmp_path / "model").exists()
    assert (tmp_path / "model").read_text() == "whole"


def test_a_job_that_outlives_its_build_cannot_deliver_what_the_next_one_cleared(tmp_path):
    with pytest.raises(TmgraftError, match="Another build"), staged(tmp_path / "stage" / "model") as path:
        path.mkdir()
        (path / "first").touch()
        clear_partial_outputs(tmp_path)
        path.mkdir(parents=True)
        (path / "second").touch()
    assert not (tmp_path / "stage" / "model").exists()


@pytest.mark.parametrize("rows", [0, 1, 10, 11])
def test_shards_hold_each_row_once(rows):
    assert [row for name in shard_names(rows, 5) for row in shard_rows(name, rows)] == list(range(rows))
