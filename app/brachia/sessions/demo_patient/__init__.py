"""A simulated patient with six weeks of visits, to show what Results can tell.

The exercises are the real ones, and so are the recordings and their analysis. The movement is
kinematic: no physics, device or supervisor takes part, which would take many minutes.
"""

from brachia.sessions.demo_patient.course import demo_patient

__all__ = ["demo_patient"]
