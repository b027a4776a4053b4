"""`brachia simulate`"""

import argparse
import json
from math import inf
from typing import Any

from brachia.cli.options import seed
from brachia.cli.output import say
from brachia.errors import InputError


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("simulate", help="run one device's simulator alone, in real time")
    add = parser.add_argument
    add("plugin", metavar="PLUGIN", help="such as exoskeleton, staubli, jr3, netft or adxl202")
    add("--port", type=port, default=0, metavar="N", help="the first, if it has two (default: any)")
    add("--host", metavar="ADDRESS", help="of this computer, to listen beyond loopback")
    add("--pty", action="store_true", help="for a serial device: a pty instead of a socket")
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="one of its settings")
    add("--side", choices=("right", "left"), default="right", help="default: right")
    add("--seed", type=seed, default=0, metavar="N", help="default: 0")
    add("--seconds", type=float, default=inf, metavar="S", help="default: until Ctrl+C")
    add("--json", action="store_true", help="print the driver's settings as JSON")
    parser.set_defaults(run=run)


def port(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 2**16):
        raise argparse.ArgumentTypeError(f"give a port from 1 to 65535, not {text!r}")
    return int(text)


def run(arguments: argparse.Namespace) -> int:
    from brachia.plugins.catalogue import installed
    from brachia.plugins.listening import LOOPBACK, Place, PlacedStage
    from brachia.plugins.simulation import Wearer
    from brachia.plugins.single_device import stand_alone
    from brachia.runtime.real_time import MOST_BEHIND, ticks
    from brachia.runtime.running_simulators import Announcement
    from brachia.signals.settings import checked

    plugin = installed()[arguments.plugin]
    names = list(plugin.settings.model_fields)
    settings = checked(plugin.settings, _values(arguments.set, names, plugin.settings._retired))
    place = Place(arguments.host or LOOPBACK, arguments.port, arguments.pty)
    if place.pty and (arguments.host or arguments.port):
        raise InputError("A pty has no address or port. Leave out --pty, or --host and --port.")
    if place.pty and "serial-port" not in json.dumps(plugin.settings.model_json_schema()):
        raise InputError(f"{plugin.title} is no serial device. Leave out --pty.")
    stage = PlacedStage(Wearer(arguments.side, seed=arguments.seed), place)
    announcement = None
    try:
        simulator = stand_alone(stage, plugin, settings)
        # A simulator's settings may hold more than a driver in another process can be given.
        found = simulator.settings.model_dump(mode="json", include=set(names))
        if place != Place() and not stage.places:
            raise InputError("This simulator picks its own place. Leave out --host, --port, --pty.")
        try:
            announcement = Announcement({arguments.plugin: simulator.settings})
        except OSError as error:
            say(f"Brachia will take this simulator for a real device, so record nothing: {error}")
        if place.host != LOOPBACK:
            say(f"Anyone who can reach {place.host} can command this simulator.")
        say(f"SIMULATED {plugin.title}. Give its driver these settings; Ctrl+C ends it.")
        print(
            json.dumps(found) if arguments.json else _listed(found, plugin.settings()), flush=True
        )
        for now, _ in ticks(MOST_BEHIND):
            if now >= arguments.seconds:
                break
            stage.step()
    finally:
        stage.close()
        if announcement:
            announcement.withdraw()
    return 0


def _values(pairs: list[str], names: list[str], retired: frozenset[str]) -> dict[str, str]:
    values = {}
    for pair in pairs:
        name, equals, values[name] = pair.partition("=")
        if not equals or name not in {*names, *retired}:
            raise InputError(f"{pair!r} is not NAME=VALUE. The names are: {', '.join(names)}.")
    return values


def _listed(found: dict[str, Any], defaults: Any) -> str:
    """Ports always, and the rest where they are not the default."""
    usual = defaults.model_dump(mode="json")
    shown = [name for name in found if found[name] != usual[name] or name.endswith("port")]
    return "\n".join(f"{name} = {found[name]}" for name in shown)
