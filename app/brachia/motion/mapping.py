"""Which markers make which landmark, and how a lab's axes lie. Made once, used for every trial."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field

import numpy as np

from brachia.arrays import Array
from brachia.checks import (
    as_file_path,
    check_type,
)
from brachia.errors import InputError
from brachia.kinematics.body import Side, side_sign
from brachia.motion.axes import FACING_CHOICES, UP_CHOICES, body_axes, hand_axes
from brachia.motion.clusters import carry_axes, carry_point
from brachia.motion.landmarks import NAMES, REQUIRED, Landmarks, median_distance
from brachia.motion.markers import METRES, Markers
from brachia.motion.text import FilePath, read_text

# Beyond the landmarks: the styloids turn the hand, and back and waist orient the trunk.
ROLES = (*NAMES, "radial", "ulnar", "back", "waist")
HAND_ROLES = {"wrist", "hand", "radial", "ulnar"}
SEGMENT = (0.08, 0.55)  # m; an upper arm or forearm, from an infant's to beyond the tallest adult's
VERSION = 1

Names = tuple[str, ...]


@dataclass(frozen=True)
class MarkerMapping:
    """Edit one with `dataclasses.replace`. A role with several markers is their mean.

    Args:
        markers: A tuple of marker names for each role that is used, from ROLES.
        side: "right" or "left".
        up: An axis of the file, such as "+z", or "trunk" where none is upright.
        facing: An axis of the file, or "body" to take it from the landmarks.
        units: "m", "cm", "mm" or "in", where the file itself has them wrong.
        clusters: For a marker of the static trial, three or more names of those that carry it.
        hand_cluster: Three or more names. With a static trial, they carry the hand's rotation.
    """

    markers: dict[str, Names]
    side: Side = "right"
    up: str = "+z"
    facing: str = "body"
    units: str | None = None
    clusters: dict[str, Names] = field(default_factory=dict)
    hand_cluster: Names = ()

    def __post_init__(self) -> None:
        side_sign(self.side)
        check_type("markers", self.markers, Mapping, "Give the markers' names by role.")
        check_type(
            "clusters", self.clusters, Mapping, "Give each cluster by the marker it carries."
        )
        for what, value, choices in (
            ("up axis", self.up, UP_CHOICES),
            ("facing direction", self.facing, FACING_CHOICES),
            ("units", self.units or "m", tuple(METRES)),
            *(("role", role, ROLES) for role in self.markers),
        ):
            if not isinstance(value, str) or value not in choices:
                raise InputError(f"The {what} cannot be {value!r}. Use {', '.join(choices)}.")
        for owner, names in (
            *self.markers.items(),
            *self.clusters.items(),
            ("hand cluster", self.hand_cluster),
        ):
            if isinstance(names, str):
                raise InputError(f"Give the {owner}'s markers as a tuple, such as ({names!r},).")
            if not (isinstance(names, Iterable) and all(isinstance(name, str) for name in names)):
                raise InputError(f"Give the {owner}'s markers as a tuple of names, not {names!r}.")
        for names in (*self.clusters.values(), *filter(None, [self.hand_cluster])):
            if len(set(names)) < 3:
                raise InputError(f"A cluster needs three markers or more, not {list(names)}.")

    def apply(self, trial: Markers, static: Markers | None = None) -> Landmarks:
        """The trial in the body frame. Where any marker of a landmark is missing, so is it.

        Args:
            trial: `Markers`, from `read_markers`.
            static: The same subject's static trial, likewise, to rebuild markers from their
                clusters.
        """
        check_files(trial, static)
        for role in REQUIRED:
            if not self.markers.get(role):
                raise InputError(f"No marker is chosen for the {role}. Choose one.")
        if static is not None and (clash := subject_clash(trial, static)):
            raise InputError(clash)
        points = self.locate(trial, static)
        self._check_arm(points)
        axes = body_axes(points, self.up, self.facing, self.side)
        found = {name: points[name] for name in NAMES if name in points}
        rotation = self._hand_rotation(points, trial, static)
        simulated = trial.simulated or (static is not None and static.simulated)
        return Landmarks(
            trial.time, side=self.side, hand_rotation=rotation, simulated=simulated, **found
        ).turned(axes)

    def locate(self, trial: Markers, static: Markers | None = None) -> dict[str, Array]:
        """Each role that is ever seen, in metres and the file's own axes.

        Args:
            trial: `Markers`, from `read_markers`.
            static: The same subject's static trial, likewise, to rebuild markers from their
                clusters.
        """
        check_files(trial, static)
        points = {
            role: np.mean([self._marker(name, trial, static) for name in names], axis=0)
            for role, names in self.markers.items()
            if names
        }
        return {role: point for role, point in points.items() if np.isfinite(point).any()}

    def save(self, path: FilePath) -> None:
        """Write it as JSON.

        Args:
            path: The file, as text or a `Path`.
        """
        text = json.dumps({"version": VERSION, **asdict(self)}, indent=2, ensure_ascii=False)
        try:
            as_file_path(path).write_text(text + "\n", encoding="utf-8")
        except OSError as error:
            raise InputError(f"Cannot write {path}: {error.strerror}. Check the path.") from error

    @classmethod
    def load(cls, path: FilePath) -> "MarkerMapping":
        """Read what `save` wrote.

        Args:
            path: The file, as text or a `Path`.
        """
        from pydantic import TypeAdapter, ValidationError

        path = as_file_path(path)
        text = read_text(path)
        try:
            fields = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError(f"{path.name} is not a marker mapping ({error}).") from error
        if not isinstance(fields, dict) or "version" not in fields:
            raise InputError(f"{path.name} is not a marker mapping. Save one from an import.")
        if (version := fields.pop("version")) != VERSION:
            raise InputError(
                f"{path.name} is a version {version} mapping, and this Brachia reads version "
                f"{VERSION}. Update Brachia, or save the mapping again."
            )
        if unknown := fields.keys() - cls.__dataclass_fields__:
            known = ", ".join(cls.__dataclass_fields__)
            raise InputError(f"{path.name} has the unknown key {min(unknown)!r}. Use {known}.")
        try:
            return TypeAdapter(cls).validate_python(fields)
        except ValidationError as error:
            fault = error.errors()[0]
            where = "".join(f", {part}" for part in fault["loc"])
            message = fault["msg"].removeprefix("Value error, ")
            raise InputError(f"{path.name}{where}: {message}") from error

    def _marker(self, name: str, trial: Markers, static: Markers | None) -> Array:
        if name not in self.clusters:
            return self._metres(trial, (name,))[:, 0]
        if static is None:
            raise InputError(f"{name} is rebuilt from a static trial. Choose this subject's.")
        cluster = self.clusters[name]
        _check_static(static, (name, *cluster))
        point = self._metres(static, (name,))[:, 0]
        return carry_point(point, self._metres(static, cluster), self._metres(trial, cluster))

    def _metres(self, file: Markers, names: Names) -> Array:
        scale = METRES[self.units or file.units] / METRES[file.units]
        return scale * np.stack([file[name] for name in names], axis=1)

    def _hand_rotation(
        self, points: dict[str, Array], trial: Markers, static: Markers | None
    ) -> Array | None:
        if not all(self.markers.get(role) for role in HAND_ROLES):
            return None
        if self.hand_cluster and static is not None:
            _check_static(static, self.hand_cluster)
            posed = {r: self._metres(static, self.markers[r]).mean(axis=1) for r in HAND_ROLES}
            still, moving = (self._metres(file, self.hand_cluster) for file in (static, trial))
            rotation = carry_axes(hand_axes(posed), still, moving)
        elif points.keys() >= HAND_ROLES:
            rotation = hand_axes(points)
        else:
            return None
        rotation[np.isnan(rotation).any(axis=(1, 2))] = np.nan
        return rotation if np.isfinite(rotation).any() else None

    def _check_arm(self, points: dict[str, Array]) -> None:
        for role in REQUIRED:
            if role not in points:
                names = self.markers[role]
                mend = (
                    "Its cluster is hidden, or has another shape in the static trial: check that "
                    "both files are of one session."
                    if self.clusters.keys() & set(names)
                    else "Choose other markers, or a static trial to rebuild it from."
                )
                raise InputError(f"The {role} ({', '.join(names)}) is never seen. {mend}")
        for start, end in (("shoulder", "elbow"), ("elbow", "wrist")):
            length = median_distance(points[start], points[end])
            if length is None:
                raise InputError(f"The {start} and {end} are never seen together. Choose others.")
            if not SEGMENT[0] <= length <= SEGMENT[1]:
                raise InputError(
                    f"The {start} is {length:.3g} m from the {end}, which makes no arm. "
                    "Check the units, and which marker is which."
                )


def check_files(trial: Markers, static: Markers | None) -> None:
    check_type("trial", trial, Markers, "Read the file with `read_markers`.")
    if static is not None:
        check_type("static", static, Markers, "Read the file with `read_markers`.")


def subject_clash(trial: Markers, static: Markers) -> str | None:
    """Clusters are alike on everyone, so only the names can show another person's static trial."""
    ours, theirs = (
        {name.rpartition(":")[0].casefold() for name in file.names} - {""}
        for file in (trial, static)
    )
    if not ours or not theirs or ours & theirs:
        return None
    return (
        f"The trial's markers are labelled {min(ours)!r} and the static trial's {min(theirs)!r}. "
        "Choose this subject's static trial, or export both under one subject name."
    )


def _check_static(static: Markers, names: Names) -> None:
    if missing := [name for name in names if not static.seen(name)]:
        raise InputError(
            f"The static trial never shows {', '.join(missing)}. Choose one with every marker."
        )
