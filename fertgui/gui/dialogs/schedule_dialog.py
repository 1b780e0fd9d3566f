"""A schedule's name and kind, for a new one or the current one."""

from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from fertgui.data.editing import blank_schedule, with_age_basis
from fertgui.data.schedule import Kind, Schedule, as_kind, revised
from fertgui.gui.widgets.controls import check_box, choose, column, combo, described, dialog_buttons


class ScheduleDialog(QDialog):
    def __init__(self, parent: QWidget, schedule: Schedule | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Schedule details" if schedule else "New schedule")
        self._schedule = schedule
        self.name = described(
            QLineEdit(schedule.name if schedule else "New schedule"), "Name", "Shown in the list and on the plot"
        )
        self.name.selectAll()
        self.source = described(
            QLineEdit(schedule.source if schedule else "Typed in"), "Source", "Where the data comes from"
        )
        self.kind = combo(
            "Kind of data", "Decides which models are offered", [(kind.caption, kind.value) for kind in Kind]
        )
        choose(self.kind, schedule and schedule.kind.value)
        self.width_box = combo(
            "Rows",
            "Rows can be added and removed later",
            [("Single years, 15 to 49", 1), ("Five-year groups, 15-19 to 45-49", 5)],
        )
        self.reached = check_box(
            "Age reached during the year",
            "Each age then starts half a year lower",
            checked=bool(schedule and schedule.age_reached),
        )
        self.cohort = check_box(
            "A birth cohort, not a period",
            "Its total is then called cohort TFR",
            checked=bool(schedule and schedule.cohort),
        )
        form = QFormLayout()
        for control in (self.name, self.source, self.kind, self.width_box):
            form.addRow(control.accessibleName(), control)
        form.setRowVisible(self.width_box, schedule is None)
        form.addRow("", self.reached)
        form.addRow("", self.cohort)
        self.setLayout(column(form, dialog_buttons(self, "Apply" if schedule else "Create"), margin=12))
        self.setMinimumWidth(460)

    def result_schedule(self) -> Schedule:
        base = self._schedule or blank_schedule("New schedule", self.width_box.currentData())
        return revised(
            as_kind(with_age_basis(base, self.reached.isChecked()), Kind(self.kind.currentData())),
            name=self.name.text().strip() or base.name,
            source=self.source.text(),
            cohort=self.cohort.isChecked(),
        )
