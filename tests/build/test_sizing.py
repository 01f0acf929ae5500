from tmgraft.build.layout import ASSEMBLED
from tmgraft.build.sizing import MEGABYTE, megabytes, threads_by_size


def test_a_job_that_reads_an_engine_is_sized_by_the_engine_and_not_by_its_marker(tmp_path):
    (tmp_path / ASSEMBLED).touch()
    (tmp_path / "engine").mkdir()
    inputs, memory = [str(tmp_path / ASSEMBLED)], megabytes(per_input_mb=3)
    before = memory(None, inputs, 1)
    (tmp_path / "engine" / "phrases.npy").write_bytes(bytes(6 * MEGABYTE))
    assert (threads_by_size(None, inputs), memory(None, inputs, 1)) == (2, before + 18)
