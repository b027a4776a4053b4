"""A first guess at a marker mapping, from names and geometry, for the user to confirm."""

from dataclasses import dataclass, replace

import numpy as np

from brachia.errors import InputError
from brachia.kinematics.body import SIDES, Side, side_sign
from brachia.motion import marker_sets
from brachia.motion.anatomy import SEGMENT, hangs_from_other, other_side, strangers
from brachia.motion.axes import direction
from brachia.motion.clusters import mean_seen
from brachia.motion.frames import screened
from brachia.motion.landmark_csv import LANDMARK_CSV
from brachia.motion.landmarks import NAMES, REQUIRED, median_distance
from brachia.motion.mapping import MarkerMapping, Names, check_files, subject_clash
from brachia.motion.markers import METRES, Markers
from brachia.motion.orientation import Orientation
from brachia.motion.people import describe_copies, of_person, own_labels

MOST_FRAMES = 2000  # that a proposal looks at, spread over the trial
USUAL_UPPER_ARM = 0.3  # m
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
    trial: Markers, static: Markers | None = None, side: Side | None = None, person: str = ""
) -> Proposal:
    """Always gives a mapping, if need be one that lacks roles: the notes say what to check.

    Without `side`, a recording of both arms gives the one that moves more.

    Args:
        trial: `Markers`, from `read_markers`.
        static: The same subject's static trial, likewise, to rebuild markers from their clusters.
        side: "right", "left" or None.
        person: Whose markers, by their prefix, in a file that holds several people.
    """
    check_files(trial, static)
    if side is not None:
        side_sign(side)
    notes = [*trial.notes, *describe_copies(trial)]
    step = 1 + len(trial) // MOST_FRAMES
    trial = replace(
        trial, rate=trial.rate / step, time=trial.time[::step], positions=trial.positions[::step]
    )
    try:
        trial = of_person(trial, person)
        static = None if static is None else of_person(static, person)
    except InputError as error:
        return Proposal(MarkerMapping({}, side or "right", person=person), (*notes, str(error)))
    drafts = [_Draft(trial, static, each) for each in ([side] if side else SIDES)]
    draft, *others = sorted(drafts, key=lambda each: (-each.found, -each.travel))
    if static is not None and (clash := subject_clash(trial, static)):
        draft.notes.insert(0, clash)
    if "shoulder" in draft.points:
        if others and draft.sided and others[0].found == draft.found == 2 * len(REQUIRED):
            draft.notes.append(f"Both arms have markers. The {draft.mapping.side} one moves more.")
        draft.orient(asked_side=side is not None)
    return Proposal(replace(draft.mapping, person=person), (*notes, *draft.notes, *draft.offsets))


def with_clusters(mapping: MarkerMapping, trial: Markers, static: Markers) -> MarkerMapping:
    """Find a cluster for each chosen marker that needs one. Those it has already stay."""
    trial, static = (of_person(file, mapping.person, mapping.names) for file in (trial, static))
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
        self.offsets: list[str] = []  # notes that matter less than any guess
        self.sided = False  # whether the names say which arm this is
        self.camera = False  # whether they are a pose estimator's
        self.neck: list[str] = []
        self.mapping = MarkerMapping(self._choose_markers(side), side)
        self._settle_units()
        if static is not None:
            self.choose_clusters(static)
        self.points = screened(trial.time, self.mapping.locate(trial, static))
        self._drop_strangers()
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
        named = sum((role in self.points) + (role in self.mapping.markers) for role in REQUIRED)
        return named - hangs_from_other(self.points)

    @property
    def travel(self) -> float:
        """How far the wrist strays from its mean place beside the shoulder."""
        if direction(self.points, "shoulder", "wrist") is None:
            return 0.0
        reach = self.points["wrist"] - self.points["shoulder"]
        return float(np.nanstd(reach, axis=0).sum())

    def orient(self, asked_side: bool) -> None:
        neck = replace(self.mapping, markers={"head": tuple(self.neck)}).locate(self.trial)
        found = Orientation(
            self.mapping,
            self.points | ({"neck": neck["head"]} if neck else {}),
            named_side=self.sided,
            asked_side=asked_side,
            body_axes=self.trial.format == LANDMARK_CSV and not self.sided,
            camera=self.camera,
        )
        found.settle()
        self.mapping, self.notes = found.mapping, self.notes + found.notes

    def _choose_markers(self, side: Side) -> dict[str, Names]:
        files = [self.trial] if self.static is None else [self.static, self.trial]
        known = marker_sets.Vocabulary({k: v for f in files for k, v in own_labels(f).items()})

        def best(table: str, side: Side | None) -> tuple[str, list[str]]:
            """The first choice that is mostly seen, or else the one seen most."""
            return max(
                known.choices(table, side),
                key=lambda choice: min(0.5, *(max(f.seen(n) for f in files) for n in choice[1])),
                default=("", []),
            )

        def of_arm(table: str) -> tuple[str, list[str]]:
            """A name with no side serves either arm, unless the other has its own."""
            sided = best(table, side)
            return sided if sided[1] or best(table, other_side(side))[1] else best(table, None)

        arm = marker_sets.ARM
        chosen = {role: of_arm(table) for role, table in arm.items()}
        other = best(arm["shoulder"], other_side(side))
        skeletons = marker_sets.BONES + f" {marker_sets.SEGMENTS}" * (not chosen["elbow"][1])
        stems, bones = of_arm(skeletons)
        if bones:
            chosen |= {role: ("", [bone]) for role, bone in zip(REQUIRED, bones, strict=True)}
            chosen["hand"] = of_arm(arm["hand"].removeprefix("hand "))
            other = best(stems.partition("+")[0], other_side(side))
            self.notes.append(
                f"{', '.join(bones)} are read as bones that start at shoulder, elbow and wrist."
            )
        self.sided = bool(known.joints("right") or known.joints("left"))
        self.camera = (chosen["shoulder"][0], chosen["elbow"][0]) == ("shoulder", "elbow")
        chosen |= {role: best(table, None) for role, table in marker_sets.TRUNK.items()}
        chosen["other_shoulder"] = other if other[1] else best("othershoulder", None)
        self.neck = [name for name in best(marker_sets.NECK, None)[1] if name in self.trial]
        for role, choices in marker_sets.OFF_CENTRE.items():
            if chosen[role][0] in choices.split():
                self.offsets.append(
                    f"{chosen[role][1][0]} is on the skin, a few centimetres from the centre of "
                    f"the {role}. Lengths and angles inherit that offset."
                )
        markers = {role: tuple(names) for role, (_, names) in chosen.items() if names}
        if styloids := of_arm(marker_sets.STYLOIDS)[1]:
            markers |= {"radial": (styloids[0],), "ulnar": (styloids[1],)}
        return markers

    def _settle_units(self) -> None:
        file, ends = self.static or self.trial, [self.mapping.markers.get(r) for r in REQUIRED[:2]]
        if not all(names and names[0] in file for names in ends):
            return
        length = median_distance(*(file[names[0]] for names in ends if names))
        if not length or SEGMENT[0] <= length <= SEGMENT[1]:
            return
        sizes = {units: length * METRES[units] / METRES[file.units] for units in METRES}
        units = min(sizes, key=lambda each: abs(np.log(sizes[each] / USUAL_UPPER_ARM)))
        if SEGMENT[0] <= sizes[units] <= SEGMENT[1]:
            self.mapping = replace(self.mapping, units=units)
            self.notes.append(f"The file says {file.units}, but the arm's size says {units}.")

    def _drop_strangers(self) -> None:
        """A name may mean something else in this lab, or be someone else's."""
        markers = dict(self.mapping.markers)
        for role, fault in strangers(self.points).items():
            self.notes.append(f"{fault}, so {' + '.join(markers.pop(role))} is left out.")
            del self.points[role]
        self.mapping = replace(self.mapping, markers=markers)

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
