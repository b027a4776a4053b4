"""When to send the next velocity, so that each cycle gets one and none piles up. No I/O.

The server takes one message in a cycle, and the rest wait ahead of any stop. So each position
earns one message, and the replies bound how many may be on their way.
"""

from math import inf

CYCLE = 0.004  # s
MOST_UNANSWERED = 2  # the one being taken, and one that covers for a late host
OVERDUE = 0.0015  # s after which a position's message goes without it
MOST_OWED = 3  # messages sent so; then the joints are too old to work from
CREEP = 1.01  # the next position is expected this much later, to follow a slower clock
DRAIN_AFTER = 50  # replies in a row that waited a cycle; then one message is left out


class Pacing:
    def __init__(self) -> None:
        self._earned = 0  # positions less messages
        self._overdue = inf  # when the next position will be
        self._quickest = inf  # s from a request to its reply
        self._slow = 0

    def start(self, now: float, heard: float) -> None:
        """Nothing is on its way. `heard` is when the last position came."""
        self._earned, self._overdue, self._slow = int(now - heard < CYCLE / 2), inf, 0

    def positions(self, count: int) -> None:
        self._earned = min(self._earned + count, MOST_UNANSWERED)

    def answered(self, seconds: float) -> None:
        self._quickest = min(self._quickest, seconds)
        self._slow = self._slow + 1 if seconds > max(self._quickest, CYCLE) + 0.6 * CYCLE else 0

    def may_send(self, now: float, unanswered: int) -> bool:
        """True also counts the message as sent."""
        if self._slow >= DRAIN_AFTER:
            self._earned, self._overdue, self._slow = self._earned - 1, self._overdue + CYCLE, 0
        most = MOST_UNANSWERED + (1.6 * CYCLE < self._quickest < inf)  # a long way holds one more
        if self._earned > 0:  # after long, it is more likely a reply that is late
            allowed = unanswered < most + (now >= self._overdue + CYCLE / 2)
        else:  # the frames are held up on their way here, while the server goes on taking
            allowed = now >= self._overdue and self._earned > -MOST_OWED and unanswered <= most
        if allowed:
            self._earned -= 1
            expected = min(max(self._overdue, now - CYCLE / 2), now + OVERDUE)
            self._overdue = expected + CREEP * CYCLE
        return allowed
