"""The Workspace panel and its parts."""

from brachia.ui.panels.workspace.panel import WorkspacePanel

__all__ = ["WorkspacePanel"]
