"""The window. It sets views and draws scenes; all loading and computing is left to the worker."""

import os

# pyqtgraph and superqt would otherwise take whichever Qt binding they find first.
os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
os.environ["QT_API"] = "pyside6"
