"""Save the picture that is showing, the surface, or the figures."""

from functools import partial

from PySide6.QtWidgets import QWidget

from brachia.errors import InputError
from brachia.export.workspace import saving
from brachia.export.workspace.files import save_crank
from brachia.results.workspace_crank import CrankResult
from brachia.results.workspace_question import Question
from brachia.ui.panels.workspace.crank_tab import CrankTab
from brachia.ui.panels.workspace.explorer import Explorer
from brachia.ui.panels.workspace.reach_tab import ReachTab
from brachia.ui.panels.workspace.sheet_tab import SheetTab
from brachia.ui.widgets import button, label, row
from brachia.ui.widgets.saving import FIGURES, TABLES, Write, save_file

SLICES, MESHES = f"{FIGURES};;CSV of the outlines (*.csv)", "STL mesh (*.stl)"


class SaveBar(QWidget):
    def __init__(
        self, explorer: Explorer, reach: ReachTab, sheet: SheetTab, crank: CrankTab
    ) -> None:
        super().__init__()
        self._explorer, self._presenter = explorer, explorer.presenter
        self._reach, self._sheet, self._crank = reach, sheet, crank
        buttons = []
        for text, action, tip in (
            ("Picture…", self._picture, "The slice, the sheet or the crank, as SVG, PDF or PNG"),
            ("Mesh…", self._mesh, "The surface of the reach alone, as STL in millimetres"),
            ("Table…", self._table, "The figures, or the crank's joint angles, as CSV"),
        ):
            buttons.append(button(text, self._presenter.guarded(action), "small"))
            buttons[-1].setToolTip(tip)
        self.setLayout(row(label("Save", "hint"), *((each, 1) for each in buttons), spacing=6))

    def _picture(self) -> None:
        question, trial = self._question(), self._explorer.trial
        code = self._presenter.workstation.chosen_subject().code
        if self._crank.isVisible():
            write = partial(
                saving.save_crank_picture,
                text=saving.caption(code, question),
                results=self._results(),
                simulated=self._crank.simulated,
            )
            return self._save("crank", FIGURES, write, self._crank.simulated)
        whole, simulated = self._sheet.isVisible(), bool(trial and trial.simulated)
        write = partial(
            saving.save_slices,
            text=saving.caption(code, question),
            question=question,
            plane=(self._sheet if whole else self._reach).plane.value,
            position=None if whole else self._reach.position,
            palms=self._explorer.palms,
            simulated_palms=simulated,
        )
        return self._save("slices" if whole else "slice", SLICES, write, simulated)

    def _mesh(self) -> None:
        self._save("reach", MESHES, partial(saving.save_mesh, question=self._question()))

    def _table(self) -> None:
        if self._crank.isVisible():
            write = partial(save_crank, results=self._results(), simulated=self._crank.simulated)
            self._save("crank", TABLES, write, self._crank.simulated)
        else:
            self._save("figures", TABLES, partial(saving.save_table, question=self._question()))

    def _question(self) -> Question:
        if self._explorer.question is None:
            raise InputError("There is no reach to save. Choose a subject in the Subjects panel.")
        return self._explorer.question

    def _results(self) -> list[CrankResult]:
        if not self._crank.results:
            raise InputError("The crank is still being checked. Save it in a moment.")
        return self._crank.results

    def _save(self, what: str, kinds: str, write: Write, simulated_trial: bool = False) -> None:
        question = self._question()
        who = (
            "DeBoon"
            if question.case.published
            else self._presenter.workstation.chosen_subject().code
        )
        proposed = " ".join([who, what, *saving.caveats(question, simulated_trial)])
        save_file(self._presenter, f"Save the {what}", proposed, kinds, write)
