"""Readers for the files that settlement loads, and writers for its reports."""
