import logging
import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=25, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def no_rule_crashes(caplog, request):
    """The engine turns a crash into `not-verified`, which a test could mistake for the right answer."""
    caplog.set_level(logging.DEBUG, logger="ifcrete")
    yield
    crashes = [record for record in caplog.get_records("call") if record.getMessage().startswith("internal-error")]
    if crashes and "expect_crash" not in request.fixturenames:
        raise crashes[0].exc_info[1]


@pytest.fixture
def expect_crash():
    """Marks a test that provokes a crash on purpose."""


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"A skip is a failure in CI: {report.longrepr}"
    return report
