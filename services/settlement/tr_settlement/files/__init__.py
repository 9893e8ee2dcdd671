"""Readers for the files that settlement takes."""
