# SPDX-License-Identifier: GPL-2.0-only
"""A campaign's folder. Every file in it is replaced whole, so a kill at any moment is harmless."""

from __future__ import annotations

import fcntl
import json
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from .._errors import InputError, note

FORMAT = 1
_MANIFEST = "campaign.json"
# Files of these names would be overwritten, so they must be a campaign's own.
_OUTPUTS = ("runs.csv", "summary.csv", "report.html", "overview.png", "overview.pdf")

Record = dict[str, Any]


def write_whole(path: Path, content: str | bytes) -> None:
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex}.part")
    try:
        with draft.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


class Store:
    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder)

    def read_manifest(self) -> Record:
        path = self.folder / _MANIFEST
        try:
            manifest: Record = json.loads(path.read_bytes())
            version = int(manifest["format"])
        except OSError as error:
            raise InputError(f"{self.folder} holds no campaign: {error.strerror}") from None
        except (ValueError, KeyError, TypeError):
            raise InputError(
                f"{path} is damaged or not a campaign's; remove it, and the runs will be kept"
            ) from None
        if version > FORMAT:
            raise InputError(
                f"{self.folder} has format {version}, and this release reads up to {FORMAT}; "
                "upgrade ns3-relay"
            )
        return manifest

    def open_for(self, manifest: Record) -> None:
        """Makes the folder, or checks that it is one that may be added to."""
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with self.locked():
                if (self.folder / _MANIFEST).exists():
                    self.read_manifest()
                elif not (self.folder / "runs").is_dir():
                    self._refuse_foreign_files()
                (self.folder / "runs").mkdir(exist_ok=True)
                self.write_manifest(manifest)
        except OSError as error:
            raise InputError(f"cannot write to {self.folder}: {error.strerror}") from None

    def _refuse_foreign_files(self) -> None:
        for name in _OUTPUTS:
            if (self.folder / name).exists():
                raise InputError(
                    f"{self.folder} is not a campaign's folder, and its {name} would be "
                    "overwritten; choose another"
                )

    def write_manifest(self, manifest: Record) -> None:
        write_whole(self.folder / _MANIFEST, json.dumps({"format": FORMAT, **manifest}))

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keeps the tables and figures of two campaigns from mixing."""
        with (self.folder / ".lock").open("a") as lock:
            with suppress(OSError):  # some cluster file systems have no locks
                fcntl.flock(lock, fcntl.LOCK_EX)
            yield

    def read(self, key: str) -> Record | None:
        """Returns a run's result, or else its last failure, or else None."""
        for path in self._paths(key):
            try:
                record: Record = json.loads(path.read_bytes())
                if "result" in record or "error" in record:
                    return record
            except FileNotFoundError:
                continue
            except (ValueError, TypeError):
                pass
            note(f"{path} is damaged, and counts as not run")
        return None

    def write(self, key: str, record: Record) -> None:
        # A failure has a file of its own, so it can never replace another campaign's result.
        done, failed = self._paths(key)
        write_whole(done if "result" in record else failed, json.dumps(record))
        if "result" in record:
            failed.unlink(missing_ok=True)

    def _paths(self, key: str) -> tuple[Path, Path]:
        return self.folder / "runs" / f"{key}.json", self.folder / "runs" / f"{key}.failed.json"
