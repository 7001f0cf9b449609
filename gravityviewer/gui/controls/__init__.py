"""Forms, pickers and small widgets."""
