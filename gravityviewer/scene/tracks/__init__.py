"""The Track spectra tab's view and content."""
