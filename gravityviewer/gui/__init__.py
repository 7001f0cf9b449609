"""The window. It sets views and draws scenes; all loading and computing is left to the worker."""

import os

# pyqtgraph would otherwise take whichever Qt binding it finds first.
os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
