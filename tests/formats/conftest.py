import pytest

import symeig
from symeig.formats.hints import Options
from symeig.formats.loading import File


@pytest.fixture
def load(tmp_path):
    """Save some text or bytes as a file, and load it."""

    def saved_and_loaded(content, name="input.txt", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return symeig.load(path, **options)

    return saved_and_loaded


@pytest.fixture
def load_all(tmp_path):
    """Save a file, and read each of its tensors as ``symeig ellipticity`` does."""

    def saved_and_loaded(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        file = File(str(path), Options(elastic=True), several=True)
        tensors = [file.tensor(item) for item in range(len(file))]
        assert [tensor.name for tensor in tensors] == [file.given_name(item) for item in range(len(file))]
        return tensors

    return saved_and_loaded
