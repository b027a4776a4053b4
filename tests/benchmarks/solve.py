"""`NineJointArm.solve` beside Robotics Toolbox's `ik_LM`, on the same poses and to the same bar.

Run: python -m tests.benchmarks.solve, with the `benchmarks` extra installed.
"""

from time import process_time

import numpy as np
from roboticstoolbox import ET, ETS
from scipy.spatial.transform import Rotation

from brachia.kinematics import NineJointArm

POSES = 1000
# DeBoon's Table 1.
TWISTS = np.radians([0, -90, 90, -90, 90, -90, 90, -90, 90])
OFFSETS = (0, 0, 0.188, 0, 0.286, 0, 0.259, 0, 0)
PALM = 0.074
# Its tolerance is on half the squared error, so this is 0.1 mm. The fastest setting counts.
TOLERANCE = 0.5e-8
SETTINGS = (("chan", 1.0), ("chan", 0.1), ("chan", 0.01), ("wampler", 1e-4), ("sugihara", 1e-4))


def toolbox_chain(limits):
    steps = []
    for joint, (twist, offset) in enumerate(zip(TWISTS, OFFSETS, strict=True)):
        link = np.eye(4)
        link[:3, :3] = Rotation.from_euler("XZ", [twist, np.pi / 2 * (joint == 1)]).as_matrix()
        link[:3, 3] = offset * link[:3, 2]
        steps += [ET.SE3(link), ET.Rz(qlim=limits[joint])]
    return ETS([*steps, ET.tz(PALM)])


def solved(arm, angles, poses):
    """The share within the limits, give or take whole turns, and within 0.1 mm and 0.1°."""
    reached, (low, high) = arm.forward(angles % (2 * np.pi)), arm.limits.T
    distance = np.linalg.norm(reached[:, :3, 3] - poses[:, :3, 3], axis=1)
    turn = Rotation.from_matrix(reached[:, :3, :3] @ poses[:, :3, :3].swapaxes(1, 2)).magnitude()
    legal = ((angles - low + 1e-9) % (2 * np.pi) <= high - low + 2e-9).all(axis=1)
    return np.mean(legal & (distance <= 1e-4) & (turn <= np.radians(0.1)))


def report(name, arm, poses, solve):
    solve(poses[:2])
    began = process_time()
    angles = np.array(solve(poses))
    each = (process_time() - began) / len(poses)
    print(f"  {name:28}{100 * solved(arm, angles, poses):7.2f} %{1e6 * each:9.1f} µs a pose")
    return each


def compare(arm):
    postures = np.random.default_rng(1).uniform(*arm.limits.T, (POSES, 9))
    poses, chain = arm.forward(postures), toolbox_chain(arm.limits)
    np.testing.assert_allclose(chain.eval(postures[0]), poses[0], atol=1e-9)

    def toolbox(method, k, joint_limits=True):
        settings = {"tol": TOLERANCE, "method": method, "k": k, "joint_limits": joint_limits}
        return lambda some: [chain.ik_LM(pose, **settings).q for pose in some]

    single = report(
        "solve, one at a time", arm, poses, lambda ps: [arm.solve(p).angles for p in ps]
    )
    batch = report("solve, as a batch", arm, poses, lambda some: arm.solve(some).angles)
    peer = min(report(f"ik_LM {m} {k:g}", arm, poses, toolbox(m, k)) for m, k in SETTINGS)
    report("ik_LM ignoring the limits", arm, poses, toolbox("chan", 0.1, joint_limits=False))
    print(f"  {peer / single:.1f} times faster one at a time, {peer / batch:.1f} as a batch")


def main():
    for name, braced in (("Free", False), ("Braced", True)):
        print(name)
        compare(NineJointArm.published(braced=braced))


if __name__ == "__main__":
    main()
