import pytest

import symeig


@pytest.fixture
def load(tmp_path):
    """Save some text or bytes as a file, and load it."""

    def saved_and_loaded(content, name="input.txt", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return symeig.load(path, **options)

    return saved_and_loaded
