"""Tabs under the plot that stay shut until wanted, so that the plot has the room."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QStackedWidget, QToolButton, QWidget

from fertgui.gui.widgets.controls import STRETCH, column, described, row


class Drawer(QWidget):
    def __init__(self, above: QWidget, pages: dict[str, tuple[QWidget, str]]) -> None:
        """``pages`` has each tab's widget and tooltip."""
        super().__init__()
        self._pages = {title: page for title, (page, _) in pages.items()}
        self._stack = QStackedWidget()
        self.tabs: dict[str, QToolButton] = {}
        for title, (page, tip) in pages.items():
            self._stack.addWidget(page)
            tab = self.tabs[title] = described(QToolButton(), title, tip)
            tab.setText(title)
            tab.setCheckable(True)
            tab.setMinimumWidth(96)
            tab.clicked.connect(lambda checked, title=title: self.open(title if checked else None))
        self.splitter = QSplitter(Qt.Orientation.Vertical)
        self.splitter.setChildrenCollapsible(False)
        self.splitter.addWidget(above)
        self.splitter.addWidget(self._stack)
        self.splitter.setSizes([620, 380])
        self.setLayout(column((self.splitter, 1), row(*self.tabs.values(), STRETCH, spacing=2), spacing=3))
        self.open(None)

    def open(self, title: str | None) -> None:
        for name, tab in self.tabs.items():
            tab.setChecked(name == title)
        if title:
            self._stack.setCurrentWidget(self._pages[title])
        self._stack.setVisible(title is not None)
