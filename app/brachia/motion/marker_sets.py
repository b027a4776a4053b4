"""What labs call their markers.

Each role lists its choices, best first. A choice is one name, or several joined by `+` whose mean
is taken. Names are folded, and lack the side: `epilat` stands for R.Epi.Lat and epi_lat_right.
"""

import re
from collections.abc import Iterator, Sequence

from brachia.kinematics.body import Side
from brachia.motion.text import fold

# Lone markers on the skin beside a joint, which a user should know are not its centre.
OFF_CENTRE = {
    "shoulder": "headhum gth sho acromion acr acro ac sae sat acrotip clavac shouldertop",
    "elbow": "elb elbowout lateralepicondyle epilat epicl hle lep epl el",
}
# Radial, then ulnar.
STYLOIDS = """rs+us rsp+usp spr+spu wra+wrb radialstyloid+ulnarstyloid wristrad+wristulna
    stylr+stylu lwrist+mwrist wristlat+wristmed wristin+wristout"""

ARM = {
    "shoulder": f"shoulder shoulderjc sjc gh ghjc gu {OFF_CENTRE['shoulder']}",
    "elbow": f"""elbow elbowjc ejc centelbow el+em le+me hle+hme lep+mep epl+epm epicl+epicm
        epilat+epimed lateralepicondyle+medialepicondyle lelbow+melbow elbowlat+elbowmed
        elb+melb elb+elbm elb+mep coud+coudint {OFF_CENTRE["elbow"]}""",
    "wrist": f"wristjc wjc {STYLOIDS} main+mainint wrist wri wr",
    "hand": """hand mc2+mc5 hm2+hm5 mcp2+mcp5 d2m1+d5m1 index+lastc mc3 mcp3 fin fb handout
        index+pinky han1+han2+han3+han4 hand1+hand2+hand3 glove1+glove2+glove3""",
}
TRUNK = {
    "chest": "chest ij sjn clav jugularnotch manubrium ster stern sternum strn neck",
    "head": """head lfhd+rfhd+lbhd+rbhd lear+rear leftear+rightear lhead+rhead ltete+rtete
        head1+head2+head3 lfhd+rfhd nose""",
    "back": "c7 cv7 t1 tv2 centijc7",
    "waist": """lasi+rasi+lpsi+rpsi lasis+rasis+lpsis+rpsis asisl+asisr+psisl+psisr
        lias+rias+lips+rips lfwt+rfwt+lbwt+rbwt leas+reas+leps+reps lhip+rhip lefthip+righthip
        midhip pelvis px+t8 sxs+tv7 centpxt8""",
}


class Vocabulary:
    """Looks up roles among the names that one recording has."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = {fold(name): name for name in reversed(names)}

    def choices(self, table: str, side: Side | None = None) -> Iterator[tuple[str, list[str]]]:
        """Each choice that the recording has on that side, or with no side, and its markers."""
        for choice in table.split():
            found = [name for stem in choice.split("+") if (name := self._find(stem, side))]
            if len(found) == len(choice.split("+")):
                yield choice, found

    def _find(self, stem: str, side: Side | None) -> str | None:
        forms = [stem]
        if side:
            word = stem.rstrip("0123456789")  # GloveR1 has its side before the number
            forms = [
                form
                for mark in (side[0], side)
                for form in (mark + stem, stem + mark, word + mark + stem[len(word) :])
            ]
            forms += [form + "study" for form in forms]  # OpenCap's augmented markers
        return next((self._names[form] for form in forms if form in self._names), None)


def numbered_groups(names: Sequence[str]) -> list[tuple[str, ...]]:
    """Three or more names that differ only in a last number, as a cluster's do: RUAR1 to RUAR4."""
    groups: dict[str, list[str]] = {}
    for name in names:
        if match := re.fullmatch(r"(.*\D)\d", fold(name)):
            groups.setdefault(match[1], []).append(name)
    return [tuple(group) for group in groups.values() if len(group) >= 3]
