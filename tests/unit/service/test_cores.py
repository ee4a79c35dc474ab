import pytest

from dueshop.cores import usable_cores
from dueshop_worker.cores import Cores
from dueshop_worker.folders import private_folder


def never():
    return False


def after_a_look():
    return iter([False, True]).__next__


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({}, 16),
        ({"sys/fs/cgroup/cpu.max": "max 100000"}, 16),
        ({"sys/fs/cgroup/cpu.max": "250000 100000"}, 2),
        ({"sys/fs/cgroup/cpu.max": "50000 100000"}, 1),
        ({"proc/self/cgroup": "0::/pod/box\n", "sys/fs/cgroup/pod/cpu.max": "300000 100000"}, 3),
        ({"sys/fs/cgroup/cpu/cpu.cfs_quota_us": "400", "sys/fs/cgroup/cpu/cpu.cfs_period_us": "100"}, 4),
        ({"sys/fs/cgroup/cpu/cpu.cfs_quota_us": "-1", "sys/fs/cgroup/cpu/cpu.cfs_period_us": "100"}, 16),
    ],
)
def test_a_cgroups_quota_limits_the_cores(tmp_path, monkeypatch, files, cores):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: set(range(16)), raising=False)
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert usable_cores(tmp_path) == cores


def test_a_lone_search_has_every_core_lends_to_newcomers_and_takes_them_back(tmp_path):
    one_worker, another = Cores(tmp_path, 5), Cores(tmp_path, 5)
    with one_worker.share() as first:
        assert first.wait(never) and first.rebalance() == 5
        with another.share() as second, another.share() as third:
            assert not second.wait(after_a_look())
            assert first.rebalance() == 2
            assert second.wait(never) and third.wait(never)
            assert [share.rebalance() for share in (first, second, third)] == [2, 2, 1]
        assert first.rebalance() == 5


def test_a_search_takes_no_more_than_it_asks_for_or_than_there_are(tmp_path):
    for asked, given in ((1, 1), (64, 4)):
        with Cores(tmp_path, 4).share(asked) as share:
            assert share.wait(never) and share.rebalance() == given


def test_a_fixed_share_waits_for_all_of_its_cores_and_lends_none(tmp_path):
    cores = Cores(tmp_path, 2)
    with cores.share(fixed=True) as fixed:
        with cores.share(1) as earlier:
            assert earlier.wait(never) and not fixed.wait(after_a_look())
        assert fixed.wait(never)
        with cores.share():
            assert fixed.rebalance() == 2


def test_a_private_folder_is_never_a_link_to_somewhere_else(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path)
    with pytest.raises(PermissionError, match="belongs to this user"):
        private_folder(tmp_path / "link")
