"""The files that a command is to write. A mistake in a name is found before the work, which may be long."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping

from symeig.errors import InputError, quoted


def check_outputs(sources: Iterable[object], outputs: Mapping[str, str | None], *, folder: str = "") -> None:
    """`outputs` has the path, or None, for each flag. The flag `folder` may name a folder."""
    taken = {os.path.realpath(source) for source in sources if isinstance(source, str)}
    for flag, path in outputs.items():
        if path is None:
            continue
        target = os.path.realpath(path)
        if path == "-" or (os.path.isdir(target) and flag != folder):
            raise InputError(f"{flag} takes the name of a file, not {quoted(path)}")
        if not os.path.exists(path) and not os.access(os.path.dirname(target), os.W_OK):
            raise InputError(f"{flag}: cannot write {path}: its folder is missing or not writable")
        if target in taken:
            raise InputError(f"{flag} would overwrite {path}, which this command also uses")
        taken.add(target)
        if flag == "--plot":
            from symeig.report.plots import picture_format

            picture_format(path)
