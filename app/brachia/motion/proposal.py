"""A first guess at a marker mapping, from names and geometry, for the user to confirm."""

from dataclasses import dataclass, replace

import numpy as np

from brachia.arrays import Array
from brachia.kinematics.body import SIDES, Side, side_sign
from brachia.motion import marker_sets
from brachia.motion.axes import AXES, body_direction, direction, rough_forward, trunk_direction
from brachia.motion.clusters import mean_seen
from brachia.motion.landmark_csv import LANDMARK_CSV
from brachia.motion.landmarks import NAMES, REQUIRED, median_distance
from brachia.motion.mapping import SEGMENT, MarkerMapping, Names, check_files, subject_clash
from brachia.motion.markers import METRES, Markers

MOST_FRAMES = 2000  # that a proposal looks at, spread over the trial
USUAL_UP = ("+z", "+y")
MOST_LEAN = np.radians(40)  # of a trunk from a usual up axis, before the axes count as tilted
UPWARD = (("elbow", "shoulder"), ("chest", "head"))  # in most tasks
CLUSTER_REACH = 0.15  # m from where a segment's cluster is expected
# The segment that carries each role, as the two landmarks between which its cluster sits.
CARRIERS = {
    "elbow": ("shoulder", "elbow"),
    **dict.fromkeys(("wrist", "radial", "ulnar"), ("elbow", "wrist")),
}


@dataclass(frozen=True)
class Proposal:
    mapping: MarkerMapping
    notes: tuple[str, ...]  # what is missing or doubtful, fit to show a user


def propose_mapping(
    trial: Markers, static: Markers | None = None, side: Side | None = None
) -> Proposal:
    """Always gives a mapping, if need be one that lacks roles: the notes say what to check.

    Without `side`, a recording of both arms gives the one that moves more.

    Args:
        trial: `Markers`, from `read_markers`.
        static: The same subject's static trial, likewise, to rebuild markers from their clusters.
        side: "right", "left" or None.
    """
    check_files(trial, static)
    if side is not None:
        side_sign(side)
    step = 1 + len(trial) // MOST_FRAMES
    trial = replace(
        trial, rate=trial.rate / step, time=trial.time[::step], positions=trial.positions[::step]
    )
    drafts = [_Draft(trial, static, each) for each in ([side] if side else SIDES)]
    draft, *others = sorted(drafts, key=lambda each: (-each.found, -each.travel))
    if static is not None and (clash := subject_clash(trial, static)):
        draft.notes.insert(0, clash)
    if "shoulder" in draft.points:
        if others and draft.sided and others[0].found == draft.found:
            draft.notes.append(f"Both arms have markers. The {draft.mapping.side} one moves more.")
        draft.settle_up()
        draft.settle_facing(draft.sided or side is not None)
        draft.settle_side(draft.sided or side is not None)
    return Proposal(draft.mapping, (*trial.notes, *draft.notes))


def with_clusters(mapping: MarkerMapping, trial: Markers, static: Markers) -> MarkerMapping:
    """Find a cluster for each chosen marker that needs one. Those it has already stay."""
    draft = _Draft(trial, static, mapping.side)
    draft.mapping = mapping
    draft.choose_clusters(static)
    return replace(
        mapping,
        clusters=draft.mapping.clusters | mapping.clusters,
        hand_cluster=mapping.hand_cluster or draft.mapping.hand_cluster,
    )


class _Draft:
    """The proposal for one arm, as it is worked out."""

    def __init__(self, trial: Markers, static: Markers | None, side: Side) -> None:
        self.trial, self.static = trial, static
        self.notes: list[str] = []
        self.sided = False  # whether the names say which arm this is
        self.mapping = MarkerMapping(self._choose_markers(side), side)
        self._settle_units()
        if static is not None:
            self.choose_clusters(static)
        self.points = self.mapping.locate(trial, static)
        for role in REQUIRED:
            if role not in self.mapping.markers:
                self.notes.append(f"No marker was found for the {role}. Choose one.")
        unseen = [role for role in NAMES if role in self.mapping.markers.keys() - self.points]
        if unseen:
            self.notes.append(
                f"Never seen in this trial: {', '.join(unseen).replace('_', ' ')}. A static trial "
                "of the same session can rebuild what rides on a cluster."
            )

    @property
    def found(self) -> int:
        return sum((role in self.points) + (role in self.mapping.markers) for role in REQUIRED)

    @property
    def travel(self) -> float:
        """How far the wrist strays from its mean place beside the shoulder."""
        if direction(self.points, "shoulder", "wrist") is None:
            return 0.0
        reach = self.points["wrist"] - self.points["shoulder"]
        return float(np.nanstd(reach, axis=0).sum())

    def settle_up(self) -> None:
        if self.trial.format == LANDMARK_CSV:
            return
        if (trunk := trunk_direction(self.points)) is not None:
            up = max(USUAL_UP, key=lambda axis: AXES[axis] @ trunk)
            if AXES[up] @ trunk < np.cos(MOST_LEAN):
                up = "trunk"
                self.notes.append(
                    "The trunk lies along neither y nor z, so its own mean direction is taken "
                    "as up. Choose an axis if the subject leans or lies."
                )
        else:
            cues = [direction(self.points, *ends) for ends in UPWARD]
            cue = sum((each for each in cues if each is not None), np.zeros(3))
            up = max(USUAL_UP, key=lambda axis: AXES[axis] @ cue)
            self.notes.append(f"With no waist markers, {up} as the up axis is a guess. Check it.")
        self.mapping = replace(self.mapping, up=up)

    def settle_facing(self, sided: bool) -> None:
        if body_direction(self.points, self._up, self.mapping.side) is not None:
            return
        facing = "+y"
        if self.trial.format != LANDMARK_CSV:
            forward = rough_forward(self.points)
            if sided and (outward := self._outward) is not None:
                forward = np.cross(self._up, side_sign(self.mapping.side) * outward)
            level = [axis for axis in AXES if abs(AXES[axis] @ self._up) < 0.7]
            facing = max(level, key=lambda axis: AXES[axis] @ forward)
            self.notes.append(f"That the subject faces {facing} is a guess. Check it.")
        self.mapping = replace(self.mapping, facing=facing)

    def settle_side(self, sided: bool) -> None:
        """Check the side against the body's shape, or find it there if nothing else gave it."""
        known = AXES.get(self.mapping.facing, direction(self.points, "back", "chest"))
        right = np.cross(rough_forward(self.points) if known is None else known, self._up)
        across = 0.0 if (outward := self._outward) is None else float(outward @ right)
        apparent: Side = "left" if across < 0 else "right"
        if not sided:
            self.mapping = replace(self.mapping, side=apparent)
            self.notes.append(f"The names give no side, so the {apparent} is a guess. Check it.")
        elif known is not None and abs(across) > 0.5 and apparent != self.mapping.side:
            self.notes.append(
                f"This shoulder is on the body's {apparent}. Check the side and the up axis, "
                "and that the file's axes are not mirrored."
            )

    @property
    def _up(self) -> Array:
        trunk = trunk_direction(self.points)
        return AXES.get(self.mapping.up, AXES["+z"] if trunk is None else trunk)

    @property
    def _outward(self) -> Array | None:
        middles = ("other_shoulder", "chest", "head")
        outwards = (direction(self.points, middle, "shoulder") for middle in middles)
        return next((outward for outward in outwards if outward is not None), None)

    def _choose_markers(self, side: Side) -> dict[str, Names]:
        if self.trial.format == LANDMARK_CSV:
            return {name: (name,) for name in self.trial.names}
        files = [self.trial] if self.static is None else [self.trial, self.static]
        known = marker_sets.Vocabulary([name for file in files for name in file.labels])

        def best(table: str, side: Side | None) -> tuple[str, list[str]]:
            """The first choice that is mostly seen, or else the one seen most."""
            return max(
                known.choices(table, side),
                key=lambda choice: min(0.5, *(max(f.seen(n) for f in files) for n in choice[1])),
                default=("", []),
            )

        arm = marker_sets.ARM
        self.sided = any(best(arm[role], each)[0] for role in ("elbow", "wrist") for each in SIDES)
        chosen = {role: best(table, side if self.sided else None) for role, table in arm.items()}
        chosen |= {role: best(table, None) for role, table in marker_sets.TRUNK.items()}
        for role, choices in marker_sets.OFF_CENTRE.items():
            if chosen[role][0] in choices.split():
                self.notes.append(
                    f"{chosen[role][1][0]} is on the skin, a few centimetres from the centre of "
                    f"the {role}. Lengths and angles inherit that offset."
                )
        markers = {role: tuple(names) for role, (_, names) in chosen.items() if names}
        if self.sided and (other := best(arm["shoulder"], SIDES[side == "right"])[1]):
            markers["other_shoulder"] = tuple(other)
        if styloids := best(marker_sets.STYLOIDS, side if self.sided else None)[1]:
            markers |= {"radial": (styloids[0],), "ulnar": (styloids[1],)}
        return markers

    def _settle_units(self) -> None:
        file, ends = self.static or self.trial, [self.mapping.markers.get(r) for r in REQUIRED[:2]]
        if not all(names and names[0] in file for names in ends):
            return
        length = median_distance(*(file[names[0]] for names in ends if names))
        if length is None or SEGMENT[0] <= length <= SEGMENT[1]:
            return
        for units in ("m", "cm", "mm"):
            if SEGMENT[0] <= length * METRES[units] / METRES[file.units] <= SEGMENT[1]:
                self.mapping = replace(self.mapping, units=units)
                self.notes.append(f"The file says {file.units}, but the arm's size says {units}.")

    def choose_clusters(self, static: Markers) -> None:
        """Give each marker that only the static trial shows to its segment's cluster."""
        markers, trial = self.mapping.markers, self.trial
        posed = {role: names for role, names in markers.items() if all(map(static.seen, names))}
        places = replace(self.mapping, markers=posed).locate(static)
        scale = METRES[self.mapping.units or static.units] / METRES[static.units]
        shared = [name for name in trial.labels if trial.seen(name) and static.seen(name)]
        centres = {
            group: scale * np.mean([mean_seen(static[name]) for name in group], axis=0)
            for group in marker_sets.numbered_groups(shared)
        }

        def nearest(role: str) -> Names:
            ends = CARRIERS.get(role, (role,))
            if not places.keys() >= set(ends):
                return ()
            place = np.mean([mean_seen(places[end]) for end in ends], axis=0)
            away = {group: np.linalg.norm(centre - place) for group, centre in centres.items()}
            return min(
                (g for g in away if away[g] < CLUSTER_REACH), key=lambda g: away[g], default=()
            )

        clusters: dict[str, Names] = {}
        for role, names in list(markers.items()):
            hidden = [name for name in names if not trial.seen(name)]
            if hidden and role in posed and (cluster := nearest(role)):
                clusters |= dict.fromkeys(hidden, cluster)
            elif not all(name in trial for name in hidden):
                markers = {key: value for key, value in markers.items() if key != role}
        hand = nearest("hand") if posed.keys() >= {"wrist", "radial", "ulnar"} else ()
        hand = () if hand == nearest("wrist") else hand
        self.mapping = replace(self.mapping, markers=markers, clusters=clusters, hand_cluster=hand)
