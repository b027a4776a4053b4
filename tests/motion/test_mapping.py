import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from brachia.errors import InputError
from brachia.kinematics import SevenJointArm
from brachia.kinematics.body import mirror
from brachia.motion import MarkerMapping, Markers, propose_mapping, read_landmarks, read_markers
from brachia.motion.clusters import fit_rigid

ANGLES = np.radians(np.linspace([5, -10, 0, 50, -40, -30, 15], [60, -30, 25, 100, 60, 40, -20], 40))
PLATE = np.array([[0.04, y, z] for y in (-0.025, 0.025) for z in (-0.03, 0.03)])
Y_UP = Rotation.from_euler("zx", [130, -90], degrees=True)
# Shoulder, the two epicondyles, the two styloids, hand, chest, back and waist.
SETS = {
    "Plug-in Gait": "{S}SHO {S}ELB {S}MELB {S}WRA {S}WRB {S}FIN CLAV C7 Pelvis",
    "ISB": "GH_{S} EL_{S} EM_{S} RS_{S} US_{S} MC3_{S} IJ C7 Pelvis",
    "CAST": "{S}_SAE {S}_HLE {S}_HME {S}_RSP {S}_USP {S}_MC3 SJN CV7 Pelvis",
    "OpenPose": "{S}Shoulder {S}Elbow - {S}Wrist - - Neck - MidHip",
    "MediaPipe": "{side}_shoulder {side}_elbow - {side}_wrist - - - - Pelvis",
}


def body(names, side="right", angles=ANGLES):
    """Markers on a known arm, in the body frame. A lone marker of a pair is at the joint."""
    pose = SevenJointArm(0.30, 0.26, side=side).forward(angles)
    upper, fore = pose.frames[:, 0, :, :3], pose.frames[:, 1, :, :3]
    paired = "-" not in names
    hinge, styloid = 0.03 * paired * upper[..., 0], 0.025 * paired * fore[..., 1]
    still = 0 * pose.wrist
    trunk = np.array([[-0.18, 0.06, 0], [-0.18, -0.06, 0], [-0.18, 0, -0.45], [-0.36, 0, 0]])
    places = [still, pose.elbow + hinge, pose.elbow - hinge, pose.wrist + styloid]
    places += [pose.wrist - styloid, pose.palm(0.08), *(still + p for p in trunk * mirror(side))]
    other = "left" if side == "right" else "right"
    labels = [
        *names.format(S=side[0].upper(), side=side).split(),
        names.split()[0].format(S=other[0].upper(), side=other),
    ]
    points = {label: place for label, place in zip(labels, places, strict=True) if label != "-"}
    centres = {"UA": (upper, pose.elbow / 2), "HD": (pose.hand, pose.palm(0.06))}
    centres["FA"] = fore, (pose.elbow + pose.wrist) / 2
    for stem, (rotation, centre) in centres.items():
        points |= {f"{stem}{i}": centre + rotation @ corner for i, corner in enumerate(PLATE, 1)}
    return points, pose


def recorded(points, lab=Y_UP, scale=1.0, prefix=""):
    positions = scale * np.stack(list(points.values()), axis=1) @ lab.as_matrix().T
    names = tuple(prefix + name for name in points)
    return Markers(100.0, names, positions, np.arange(len(positions)) / 100)


@pytest.mark.parametrize("side", ["right", "left"])
@pytest.mark.parametrize("marker_set", SETS)
def test_common_marker_sets_give_back_the_arm(marker_set, side):
    points, pose = body(SETS[marker_set], side)
    trial = recorded(points, prefix="Ann:")
    mapping = propose_mapping(trial).mapping
    assert (mapping.side, mapping.up) == (side, "+y")
    landmarks = mapping.apply(trial)
    np.testing.assert_allclose(landmarks.elbow, pose.elbow, atol=1e-9)
    np.testing.assert_allclose(landmarks.wrist, pose.wrist, atol=1e-9)
    if "-" not in SETS[marker_set]:
        np.testing.assert_allclose(landmarks.posture.model_angles(), ANGLES, atol=1e-9)


def test_tilted_axes_and_wrong_units_are_found():
    points, pose = body(SETS["ISB"])
    trial = recorded(points, Rotation.from_euler("zy", [20, 115], degrees=True), scale=1000)
    proposal = propose_mapping(trial)
    assert (proposal.mapping.up, proposal.mapping.units) == ("trunk", "mm")
    assert len(proposal.notes) == 2
    np.testing.assert_allclose(proposal.mapping.apply(trial).wrist, pose.wrist, atol=1e-9)


@pytest.mark.parametrize(
    ("shoulder", "elbow", "noted"), [("SHO", "ELB", ["RSHO", "RELB"]), ("SJC", "EJC", [])]
)
def test_a_lone_marker_on_the_skin_is_noted(shoulder, elbow, noted):
    points, _ = body(f"{{S}}{shoulder} {{S}}{elbow} - {{S}}WJC - - CLAV C7 Pelvis")
    notes = propose_mapping(recorded(points)).notes
    assert [note.split()[0] for note in notes if "on the skin" in note] == noted


def test_mirrored_axes_are_noted():
    mirrored = {name: point * [-1, 1, 1] for name, point in body(SETS["ISB"])[0].items()}
    assert "not mirrored" in propose_mapping(recorded(mirrored)).notes[-1]


def test_unknown_names_leave_the_choice_to_the_user():
    points, pose = body("{S}a b - c - - - - -")
    trial = recorded(points, Rotation.identity())
    proposal = propose_mapping(trial)
    assert proposal.notes[0] == "No marker was found for the shoulder. Choose one."
    with pytest.raises(InputError, match="No marker is chosen for the shoulder"):
        proposal.mapping.apply(trial)
    chosen = MarkerMapping({"shoulder": ("Ra",), "elbow": ("b",), "wrist": ("C",)}, facing="+y")
    np.testing.assert_allclose(chosen.apply(trial).wrist, pose.wrist)
    with pytest.raises(InputError, match="makes no arm"):
        replace(chosen, units="mm").apply(trial)
    with pytest.raises(InputError, match="faces up or down"):
        replace(chosen, up="-y").apply(trial)
    with pytest.raises(InputError, match=r"no marker 'd'\. Choose from Ra, b, c"):
        replace(chosen, markers=chosen.markers | {"hand": ("d",)}).apply(trial)


@pytest.fixture
def session():
    """A trial that lacks the elbow and wrist markers, and a static trial in which the arm sways."""
    points, pose = body(SETS["ISB"])
    for name in ("EL_R", "EM_R", "RS_R", "US_R"):
        del points[name]
    sway = np.radians(np.linspace([40, 0, 0, 30, 0, 0, 0], [48, 4, 0, 42, 0, 0, 0], 5))
    return points, recorded(body(SETS["ISB"], angles=sway)[0], prefix="Ann:"), pose


def test_landmarks_are_rebuilt_from_clusters_and_gaps_stay_gaps(session):
    points, static, pose = session
    points["UA1"][3:9] = np.nan  # three are left, which is enough
    points["UA2"][7:9] = np.nan
    points["FA3"][20] += 0.08  # a reflection taken for the marker
    trial = recorded(points)
    landmarks = propose_mapping(trial, static).mapping.apply(trial, static)
    gaps = [(gap.landmark, gap.start, gap.frames) for gap in landmarks.gaps()]
    assert gaps == [("elbow", 0.07, 2), ("wrist", 0.2, 1)]
    whole = landmarks.complete
    np.testing.assert_allclose(landmarks.elbow[whole], pose.elbow[whole], atol=1e-9)
    np.testing.assert_allclose(landmarks.wrist[whole], pose.wrist[whole], atol=1e-9)
    np.testing.assert_allclose(landmarks.hand_rotation, pose.hand, atol=1e-9)


def test_clusters_need_this_subjects_static_trial(session):
    points, static, _ = session
    mapping = propose_mapping(recorded(points), static).mapping
    with pytest.raises(InputError, match="EL_R is rebuilt from a static trial"):
        mapping.apply(recorded(points))
    with pytest.raises(InputError, match="labelled 'bob' and the static trial's 'ann'"):
        mapping.apply(recorded(points, prefix="Bob:"), static)


def test_the_rigid_fit_agrees_with_scipy_and_refuses_a_line(rng):
    turns = Rotation.random(20, rng=rng).as_matrix()
    moving = PLATE @ turns.mT + rng.normal(0, 0.002, (20, 4, 3)) + 1
    for rotation, frame in zip(fit_rigid(PLATE, moving)[0], moving, strict=True):
        expected, _ = Rotation.align_vectors(frame - frame.mean(0), PLATE - PLATE.mean(0))
        np.testing.assert_allclose(rotation, expected.as_matrix(), atol=1e-9)
    line = np.outer(range(3), [0.05, 0.02, 0])
    assert np.isnan(fit_rigid(line, line[None])[0]).all()


def test_a_saved_mapping_loads_unchanged(session, tmp_path):
    points, static, _ = session
    mapping = propose_mapping(recorded(points), static).mapping
    mapping.save(tmp_path / "lab.json")
    assert MarkerMapping.load(tmp_path / "lab.json") == mapping


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "a version 2 mapping"),
        ({"up": "north"}, "lab.json: The up axis cannot be 'north'. Use"),
        ({"side": "both"}, "lab.json, side: .*'right' or 'left'"),
        ({"markers": {"knee": ["K"]}}, "role cannot be 'knee'"),
        ({"markers": {"wrist": 3}}, "lab.json, markers, wrist"),
        ({"clusters": {"A": ["B", "C"]}}, "three markers or more"),
        ({"sied": "left"}, "unknown key 'sied'"),
    ],
)
def test_a_fault_in_a_mapping_file_is_named(change, message, tmp_path):
    (tmp_path / "lab.json").write_text(json.dumps({"version": 1, "markers": {}} | change))
    with pytest.raises(InputError, match=message):
        MarkerMapping.load(tmp_path / "lab.json")


@pytest.mark.parametrize("person", ["ADL001", "ADL002"])
@pytest.mark.parametrize(("code", "task"), [("DR", "drink"), ("FR", "forward")])
def test_real_clusters_give_the_landmarks_made_from_them(person, code, task, data):
    static = read_markers(data / f"marker-clusters/{person}_static.csv")
    trial = read_markers(data / f"marker-clusters/{person}{code}1.csv")
    landmarks = replace(propose_mapping(trial, static).mapping, facing="+y").apply(trial, static)
    for name, points in read_landmarks(
        data / f"reaching/{person}_{task}_right_1.csv"
    ).points.items():
        np.testing.assert_allclose(landmarks.points[name], points, atol=1e-5)


@pytest.mark.parametrize(
    ("name", "side", "up"),
    [
        ("btk/Res16bits.trc", "right", "+z"),
        ("btk/T.trc", "left", "+y"),
        ("btk/UpperLimbStatic.trc", "right", "+z"),
        ("btk/shd01.c3d", "right", "+z"),
        ("idrink/S240501-1155_P07_T01_0-394.trc", "left", "trunk"),
        ("kineticstoolkit/racing_full.c3d", "right", "+y"),
        ("pyomeca/markers.csv", "right", "+z"),
    ],
)
def test_real_marker_sets_give_a_human_arm(name, side, up, data):
    trial = read_markers(data / "formats" / name)
    mapping = propose_mapping(trial).mapping
    assert (mapping.side, mapping.up) == (side, up)
    landmarks = mapping.apply(trial)
    assert 0.2 < landmarks.length("shoulder", "elbow") < 0.4
    assert 0.2 < landmarks.length("elbow", "wrist") < 0.35
    middle = landmarks.head if landmarks.chest is None else landmarks.chest
    assert np.nanmean((landmarks.shoulder - middle) * mirror(side), axis=0)[0] > 0.1
