"""The version, the licences and the data credits."""

from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from fertgui import __version__
from fertgui.gui.widgets.controls import STRETCH, button, column, described, label, row
from fertgui.paths import resource


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("About fertgui")
        self.credits = described(QTextBrowser(), "Credits", "Where the bundled data comes from")
        self.credits.setOpenLinks(False)
        self.credits.setMarkdown(resource("examples", "CREDITS.md").read_text(encoding="utf-8"))
        heading = label(f"fertgui {__version__}", bold=True)
        about = label(
            "Fits models of fertility to data by age. Free software under the MIT licence. It never uses the network.",
            wrap=True,
        )
        self.setLayout(
            column(
                heading,
                about,
                (self.credits, 1),
                row(STRETCH, button("Close", "Close this window", self.accept)),
                margin=12,
            )
        )
        self.resize(640, 520)
