import pytest


@pytest.fixture(params=["fork", "spawn"])
def either_start(request, monkeypatch):
    monkeypatch.setenv("SYMEIG_START_METHOD", request.param)
