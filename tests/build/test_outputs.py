import pytest

from tmgraft.build.shards import shard_names, shard_rows
from tmgraft.core.errors import TmgraftError
from tmgraft.core.files.atomic import clear_partial_outputs, staged


def test_an_output_appears_whole_or_not_at_all(tmp_path):
    with pytest.raises(OSError, match="full"), staged(tmp_path / "model") as path:
        path.write_text("half")
        raise OSError("full")
    assert list(tmp_path.iterdir()) == []
    with staged(tmp_path / "model") as path:
        path.write_text("whole")
        assert not (tmp_path / "model").exists()
    assert (tmp_path / "model").read_text() == "whole"


def test_a_folder_is_replaced_whole_or_not_at_all(tmp_path):
    for name in ("old", "new"):
        with staged(tmp_path / "engine", replace_folder=True) as folder:
            (folder / name).mkdir(parents=True)
    with pytest.raises(RuntimeError), staged(tmp_path / "engine", replace_folder=True) as folder:
        (folder / "half").mkdir(parents=True)
        raise RuntimeError
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["engine", "new"]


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
