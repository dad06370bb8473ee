import pytest
from ifcrete.ifc_bridge.writing import snapshot
from meetings import Meetings
from PIL import Image


@pytest.fixture
def meetings(tmp_path, monkeypatch):
    """Drawing takes most of a small review's time, and has tests of its own."""
    monkeypatch.setattr(snapshot, "snapshot", lambda *_: Image.new("RGB", (4, 3)))
    return Meetings(tmp_path)
