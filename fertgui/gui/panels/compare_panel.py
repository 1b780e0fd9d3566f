"""All the fits of the current schedule, ranked."""

from dataclasses import replace

from fertgui.export.results import comparison_table
from fertgui.fitting.compare import compare
from fertgui.fitting.result import FitResult
from fertgui.gui.document import Document
from fertgui.gui.panels.lazy_panel import LazyPanel
from fertgui.gui.widgets.controls import column, label
from fertgui.gui.widgets.table_view import TableView
from fertgui.models import CATALOGUE, models_for


class ComparePanel(LazyPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._ranked: list[FitResult] = []
        self._shown: object = None
        self.sentence = label(wrap=True)
        self.table = TableView(
            "Comparison of models", "Click a model to show it; tick others to draw them beside it", sortable=True
        )
        self.table.row_chosen.connect(self._show)
        self.table.row_ticked.connect(self._tick)
        self.setLayout(column(self.sentence, (self.table, 1), spacing=4))

    def refresh(self) -> None:
        project = self.document.project
        entry = project.entry
        fits = entry.fits if entry else []
        if (fits, project.overlaid_models) == self._shown:
            return
        self._shown = fits, project.overlaid_models
        if entry is None:
            self.sentence.clear()
            self.table.show_table(self.table.table._replace(rows=()))
            return
        comparison = compare(entry.schedule, fits)
        self._ranked = comparison.ranked
        some = 1 < len(fits) < len(models_for(entry.schedule.kind))
        self.sentence.setText((f"Among the {len(fits)} models fitted so far: " if some else "") + comparison.sentence)
        ticks = {at for at, fit in enumerate(self._ranked) if fit.model in project.overlaid_models}
        self.table.show_table(comparison_table(comparison), ticks, [fit.explanation for fit in self._ranked])

    def _show(self, at: int) -> None:
        project, key = self.document.project, self._ranked[at].model
        self.document.commit(f"choose {CATALOGUE[key].title}", project.showing(project.current, key))

    def _tick(self, at: int) -> None:
        project, key = self.document.project, self._ranked[at].model
        kept = tuple(other for other in project.overlaid_models if other != key)
        overlaid = kept if key in project.overlaid_models else (*kept, key)
        self.document.commit(f"overlay of {CATALOGUE[key].title}", replace(project, overlaid_models=overlaid))
