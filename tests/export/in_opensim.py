"""Run by a Python that has opensim: pose an arm by each MOT file, and compare it with the TRC.

Prints each trial's greatest distance between the two wrists, in metres.
"""

import json
import sys
from pathlib import Path

import numpy as np
import opensim as osim


def arm(side, upper_arm):
    """The shoulder turns about z, x and y. On the left, the last two turn the other way."""
    model, mirror = osim.Model(), 1 if side == "r" else -1
    upper, fore = (osim.Body(name, 1, osim.Vec3(0), osim.Inertia(1)) for name in ("upper", "fore"))
    turns = osim.SpatialTransform()
    axes = {"arm_flex": (0, 0, 1), "arm_add": (mirror, 0, 0), "arm_rot": (0, mirror, 0)}
    for number, (name, axis) in enumerate(axes.items()):
        turn = turns.updTransformAxis(number)
        turn.setCoordinateNames(osim.ArrayStr(f"{name}_{side}", 1))
        turn.setAxis(osim.Vec3(*axis))
        turn.set_function(osim.LinearFunction())
    none, down = osim.Vec3(0), osim.Vec3(0, -upper_arm, 0)
    elbow = osim.PinJoint("elbow", upper, down, none, fore, none, none)
    elbow.updCoordinate().setName(f"elbow_flex_{side}")
    for body in (upper, fore):
        model.addBody(body)
    model.addJoint(osim.CustomJoint("shoulder", model.getGround(), upper, turns))
    model.addJoint(elbow)
    return model, fore


def worst_error(trc, upper_arm, forearm):
    mot = str(trc.with_suffix(".mot"))
    markers, angles = osim.TimeSeriesTableVec3(str(trc)), osim.TimeSeriesTable(mot)
    older = osim.MarkerData(str(trc))  # the tools read through this class and Storage
    assert older.getLastFrameTime() == markers.getIndependentColumn()[-1]
    assert osim.Storage(mot).isInDegrees()
    assert osim.Storage(mot).getSize() == angles.getNumRows()
    side = angles.getColumnLabels()[0][-1]
    model, fore = arm(side, upper_arm)
    state, errors = model.initSystem(), []
    wrists = markers.flatten(["x", "y", "z"])
    path = [wrists.getDependentColumn(f"wrist_{side}{axis}").to_numpy() / 1000 for axis in "xyz"]
    for row, time in list(enumerate(angles.getIndependentColumn()))[::10]:
        for coordinate in model.getCoordinateSet():
            degrees = angles.getDependentColumn(coordinate.getName())[row]
            coordinate.setValue(state, np.radians(degrees), False)
        model.realizePosition(state)
        posed = fore.findStationLocationInGround(state, osim.Vec3(0, -forearm, 0)).to_numpy()
        marked = [np.interp(time, markers.getIndependentColumn(), axis) for axis in path]
        errors.append(np.linalg.norm(posed - marked))
    return float(np.nanmax(errors))


if __name__ == "__main__":
    files, lengths = sorted(Path(sys.argv[1]).glob("*.trc")), list(map(float, sys.argv[2:]))
    print(json.dumps([worst_error(trc, *lengths) for trc in files]))
