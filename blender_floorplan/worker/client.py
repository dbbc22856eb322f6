"""Starts the worker, keeps it warm, and asks it how a job is going without ever waiting for it."""

import gc
import shutil
import subprocess
import sys
import tempfile
import time
import weakref
from contextlib import ExitStack, suppress
from pathlib import Path

import floorplan_assets

import solver_core
from solver_core import BackendError, Plan
from solver_core.for_blender.jobs import Done, Failed, Job, Mailbox, Progress, Reply, Working

POLL_EVERY_S = 0.002
NEVER = 2**30
# Blender isolates its Python with -I, so the child is told where the extension's wheels are.
LAUNCH = (
    "import sys; folder, extra, *homes = sys.argv[1:]; sys.path[:0] = homes; sys.path += [extra] if extra else []; "
    "from solver_core.worker.serving import serve; serve(folder)"
)


class _Child:
    """One run of the process. It ends with this object, at exit, or by itself when its parent dies."""

    def __init__(self, extra_packages: str) -> None:
        self.extra_packages = extra_packages
        folder = Path(tempfile.mkdtemp(prefix="floorplan-"))
        self.mailbox, self.log = Mailbox(folder), folder / "log"
        homes = dict.fromkeys(str(Path(package.__path__[0]).parent) for package in (solver_core, floorplan_assets))
        flags = sys.modules["bpy"].app.python_args if "bpy" in sys.modules else ()
        try:
            with self.log.open("wb") as log:
                self.process = subprocess.Popen(
                    [sys.executable, *flags, "-c", LAUNCH, str(folder), extra_packages, *homes],
                    stdin=subprocess.PIPE,
                    stdout=log,
                    stderr=log,
                    bufsize=0,
                    cwd=folder,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
        except OSError as error:
            shutil.rmtree(folder, ignore_errors=True)
            raise BackendError(f"The solver cannot be started with {sys.executable}: {error.strerror}.") from None
        self.end = weakref.finalize(self, _end, self.process, folder)

    def obituary(self) -> BackendError:
        lines = self.log.read_text(errors="replace").strip().splitlines()
        cause = lines[-1] if lines else f"exit status {self.process.returncode}"
        return BackendError(f"The solver stopped unexpectedly ({cause}). Try again: it restarts by itself.")


def _end(process: "subprocess.Popen[bytes]", folder: Path) -> None:
    process.kill()
    process.communicate()
    shutil.rmtree(folder, ignore_errors=True)


class Worker:
    """Does one job at a time."""

    def __init__(self) -> None:
        self.extra_packages = ""
        """A folder in which the worker also looks for packages, such as gurobipy."""
        self._child: _Child | None = None
        self._job: Job | None = None
        self._after_job = ExitStack()

    @property
    def job(self) -> Job | None:
        """The job that was submitted and has neither ended nor been cancelled."""
        return self._job

    @property
    def process_id(self) -> int | None:
        return self._child.process.pid if self._child else None

    def warm(self) -> None:
        """Start the process unless it runs. It loads the solver by itself."""
        child = self._child
        if (
            child
            and not self._job
            and (child.process.poll() is not None or child.extra_packages != self.extra_packages)
        ):
            self.stop()
        self._child = self._child or _Child(self.extra_packages)

    def submit(self, job: Job) -> None:
        """A job that is still running is given up."""
        self.cancel()
        self.warm()
        assert self._child and self._child.process.stdin
        self._child.mailbox.post(job)
        self._job = job
        # A full collection stops Blender's Python for 60 ms or more, so it waits until the job is over.
        young, middle, _ = thresholds = gc.get_threshold()
        gc.set_threshold(young, middle, NEVER)
        self._after_job.callback(gc.set_threshold, *thresholds)
        with suppress(OSError):  # If it has just died, the next poll says so.
            self._child.process.stdin.write(b"\n")

    def poll(self) -> Reply | None:
        """What has happened since the last call."""
        if not (self._job and self._child):
            return None
        died = self._child.process.poll() is not None
        reply = self._child.mailbox.latest()
        if isinstance(reply, Done | Failed):
            self._end_job()
        elif died:
            reply = Failed(self._child.obituary())
            self.stop()
        return reply

    def run(self, job: Job, progress: Progress | None = None) -> tuple[Plan, ...]:
        """Do a job and wait for it. Raises what the job raised."""
        self.submit(job)
        try:
            while True:
                match self.poll():
                    case Done(plans):
                        return plans
                    case Failed(error):
                        raise error
                    case Working(share, words) if progress:
                        progress(share, words)
                time.sleep(POLL_EVERY_S)
        finally:
            self.cancel()

    def cancel(self) -> None:
        """A search cannot be interrupted at once, so its process is ended."""
        if self._job:
            self.stop()

    def stop(self) -> None:
        if self._child:
            self._child.end()
        self._child = None
        self._end_job()

    def _end_job(self) -> None:
        self._job = None
        self._after_job.close()


WORKER = Worker()
"""The one that the add-on, the command line and scripts share."""
