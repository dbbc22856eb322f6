"""How a job and its replies pass between two processes.

They go through files in a private folder, since a pipe can block its writer and cannot be polled on Windows.
Both ends run the same code, so the records are simply pickled.
"""

import pickle
import struct
from dataclasses import dataclass
from pathlib import Path

from solver_core import FloorplanError, Plan
from solver_core.worker.tasks import Job

_LENGTH = struct.Struct("<Q")


@dataclass(frozen=True)
class Working:
    share: float
    words: str


@dataclass(frozen=True)
class Done:
    plans: tuple[Plan, ...]


@dataclass(frozen=True)
class Failed:
    error: FloorplanError


Reply = Working | Done | Failed


class Mailbox:
    """Holds one job at a time."""

    def __init__(self, folder: Path) -> None:
        self._job, self._replies = folder / "job", folder / "replies"
        self._read = 0

    def post(self, job: Job) -> None:
        self._job.write_bytes(pickle.dumps(job))
        self._replies.write_bytes(b"")
        self._read = 0

    def job(self) -> Job:
        return pickle.loads(self._job.read_bytes())

    def reply(self, reply: Reply) -> None:
        content = pickle.dumps(reply)
        with self._replies.open("ab") as file:
            file.write(_LENGTH.pack(len(content)) + content)

    def latest(self) -> Reply | None:
        """The last reply that has arrived whole since the previous call."""
        content = None
        with self._replies.open("rb") as file:
            file.seek(self._read)
            while len(header := file.read(_LENGTH.size)) == _LENGTH.size:
                (length,) = _LENGTH.unpack(header)
                if len(body := file.read(length)) < length:
                    break
                content, self._read = body, file.tell()
        return None if content is None else pickle.loads(content)
