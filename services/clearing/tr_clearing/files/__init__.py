"""Readers for the files that clearing takes."""
