"""Simulators and control loop taking turns on a virtual clock: fast, and the same every time."""

from collections.abc import Callable
from typing import Any

from brachia.errors import DeviceError
from brachia.plugins.simulation import PATIENCE, STEP
from brachia.runtime.assembly import BenchPlan, build_loop, build_stage, stage_settings
from brachia.runtime.snapshot import Snapshot
from brachia.runtime.truth import TruthSampler, record_truth

FRAME = 0.02  # s of virtual time that a poll takes


class LockstepRuntime:
    """The drivers still speak to the simulators in real bytes."""

    def __init__(self, plan: BenchPlan) -> None:
        if not plan.choice.simulated:
            raise DeviceError("Only simulators can run on a virtual clock. Choose them.")
        self.stage = build_stage(plan, PATIENCE)
        try:
            self.loop = build_loop(plan, stage_settings(self.stage), self.stage.act)
        except BaseException:
            self.stage.close()
            raise
        self._truth = TruthSampler(self.stage)
        for link in self.loop.bench.links:
            link.driver.patience = PATIENCE

    def order(self, method: Callable[..., None], /, *arguments: Any, **never: Any) -> None:
        self.loop.execute(method, *arguments)

    def advance(self, seconds: float) -> None:
        for _ in range(round(seconds / STEP)):
            self.stage.step()
            self.loop.tick(now := self.stage.now)
            if truth := self._truth.take():
                record_truth(self.loop.run, now, truth)

    def poll(self, wait: float = 0.0) -> Snapshot:
        self.advance(FRAME)
        self.loop.wait_for_files()
        return self.loop.snapshot()

    def close(self, reason: str) -> Snapshot:
        try:
            self.loop.close(reason)
        finally:
            self.stage.close()
        return self.loop.snapshot()
