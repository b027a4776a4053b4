import pytest
from pydantic import Field

from brachia.control import DeviceSettings
from brachia.errors import InputError
from brachia.signals.limits import SafetyLimits
from brachia.ui.widgets.settings_form import SettingsForm


class Bench(DeviceSettings):
    reach: float = Field(0.07, gt=0, le=0.4, title="Reach (m)")
    speed: float = Field(1, title="Speed (m/s)")
    braking: float = Field(2.5, title="Braking (m/s²)")
    damping: float = Field(20, title="Damping (N·s/m)")
    cable: int = Field(3, title="Cable (m)")


def test_metres_are_shown_as_millimetres_and_kept_as_metres(qapp):
    form = SettingsForm(Bench, {})
    assert {field.accessibleName(): field.text() for field in form.fields.values()} == {
        "Reach (mm)": "70",
        "Speed (mm/s)": "1000",
        "Braking (mm/s²)": "2500",
        "Damping (N·s/m)": "20",
        "Cable (m)": "3",
    }
    form.fields["reach"].setText("12,3")
    assert form.settings() == Bench(reach=0.0123)
    assert SettingsForm(SafetyLimits, {}).settings() == SafetyLimits()


@pytest.mark.parametrize(
    ("typed", "wanted"),
    [("401", "less than or equal to 400"), ("0", "greater than 0"), ("far", "a number")],
)
def test_a_refusal_speaks_in_millimetres(qapp, typed, wanted):
    form = SettingsForm(Bench, {})
    form.fields["reach"].setText(typed)
    with pytest.raises(InputError, match=rf"^Reach \(mm\): Input should be {wanted}\.$"):
        form.settings()
