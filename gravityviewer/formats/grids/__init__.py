"""Readers of gridded geoids and anomalies."""
