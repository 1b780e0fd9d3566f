"""The parts of the main window. Each redraws from the document, and changes only the document."""
