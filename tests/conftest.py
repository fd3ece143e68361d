import gc
import os
import shutil

import pytest
from filelock import FileLock
from hypothesis import settings

# Tests run side by side, and BLAS threads would only queue behind each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# As in the command itself. A worker holds millions of objects, and few of them are garbage.
gc.set_threshold(200_000, 50, 100)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Has a test that is marked `reads` build only what those marts depend on."""
    if marker := item.get_closest_marker("reads"):
        from support.partial import building_only

        with building_only(*marker.args):
            return (yield)
    return (yield)


@pytest.fixture(scope="session")
def shared(tmp_path_factory):
    """Builds a workspace once for all the workers. Tests must copy it before they change it."""
    from support.site import Site

    base = tmp_path_factory.getbasetemp()
    base = base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base

    def build_once(name, build):
        with FileLock(base / f"{name}.lock"):
            if not (base / f"{name}.built").exists():
                shutil.rmtree(base / name, ignore_errors=True)
                build(Site(base / name))
                (base / f"{name}.built").touch()
        return Site(base / name)

    return build_once


@pytest.fixture(scope="session")
def demo(shared):
    return shared("demo", lambda site: site.ok("demo"))


@pytest.fixture(scope="session")
def clinic(shared):
    from support.workspaces import build_clinic

    return shared("clinic", build_clinic)


@pytest.fixture(scope="session")
def by_hand(shared):
    from support.workspaces import build_by_hand

    return shared("by_hand", build_by_hand)


@pytest.fixture(scope="session")
def courses(shared):
    from support.courses import build_courses

    return shared("courses", build_courses)


@pytest.fixture(scope="session")
def treated(shared):
    from support.sessions import build_sessions

    return shared("treated", build_sessions)


@pytest.fixture(scope="session")
def odd(shared):
    from support.odd import build_odd

    return shared("odd", build_odd)


@pytest.fixture
def no_waiting(monkeypatch):
    monkeypatch.setattr("outcomes.ingest.sources.RETRY_SECONDS", (0, 0))


@pytest.fixture
def site(tmp_path):
    from support.site import Site

    site = Site(tmp_path / "site")
    site.ok("init")
    return site
