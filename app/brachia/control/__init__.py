"""The promised names for writing a device plugin, a controller or an exercise."""

from brachia.controllers.controller import Controller, ControllerContext
from brachia.exercises.exercise import Exercise, ExerciseContext
from brachia.exercises.task import Task
from brachia.plugins.catalogue import installed
from brachia.plugins.driver import Command, Driver, Handle, Sample
from brachia.plugins.listening import next_place
from brachia.plugins.plugin import Plugin
from brachia.plugins.procedure import Procedure
from brachia.plugins.procedure_run import ProcedureRun
from brachia.plugins.roles import FIELDS, Role
from brachia.plugins.simulation import STEP, Simulator, Stage, Wearer
from brachia.signals.capabilities import Capability
from brachia.signals.effort import Effort, Goal
from brachia.signals.play import Phase, Play
from brachia.signals.settings import DeviceSettings, Settings

__all__ = [
    "FIELDS",
    "STEP",
    "Capability",
    "Command",
    "Controller",
    "ControllerContext",
    "DeviceSettings",
    "Driver",
    "Effort",
    "Exercise",
    "ExerciseContext",
    "Goal",
    "Handle",
    "Phase",
    "Play",
    "Plugin",
    "Procedure",
    "ProcedureRun",
    "Role",
    "Sample",
    "Settings",
    "Simulator",
    "Stage",
    "Task",
    "Wearer",
    "installed",
    "next_place",
]
