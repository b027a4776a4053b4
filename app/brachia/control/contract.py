"""What every device plugin must do, checked against its own simulator."""

from brachia.plugins.contract import CHECKS, ContractError, Pair, check_plugin, simulated

__all__ = ["CHECKS", "ContractError", "Pair", "check_plugin", "simulated"]
