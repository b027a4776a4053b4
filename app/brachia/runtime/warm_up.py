"""Compile, or load, the kernels that the control loop and the window's own thread call."""

import numpy as np

from brachia.analysis.energy import cuff_power, power
from brachia.controllers.force_feedback import compile_feedback
from brachia.estimation import population_swivel
from brachia.estimation.personal import PersonalFit
from brachia.estimation.swivel_model import predict_one
from brachia.kinematics import SevenJointArm
from brachia.kinematics.shoulder import ShoulderLimit


def warm_up() -> None:
    compile_feedback()
    shoulder = ShoulderLimit.of()
    shoulder.walls((0.5,) * 7)
    shoulder.allows(np.eye(3)[None])
    arm = SevenJointArm(0.3, 0.25, shoulder=shoulder)
    pose = arm.forward(np.full(7, 0.5))
    arm.swivel_arcs(pose.wrist, pose.hand)
    cuff_power(pose.frames, pose.frames, 1.0, np.zeros(3), np.zeros(18))
    power(pose.frames, pose.frames, np.zeros((3, 6)))
    fit = PersonalFit(0, 0, 0, ((0.0, 0.0, 0.0),), (0.0,))
    fit.predict(pose.wrist, np.zeros(()))
    fit.predict_one(0.0, 0.0, 0.0, 0.0)
    model = population_swivel(0.3, 0.25)
    model.predict(np.zeros(3), pose.wrist)
    predict_one(model, pose.wrist.tolist())
    arm.solve(pose.wrist, pose.hand, pose.swivel, np.zeros(7))
