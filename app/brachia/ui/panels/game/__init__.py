"""The Game panel and its parts."""

from brachia.ui.panels.game.panel import GamePanel

__all__ = ["GamePanel"]
