"""Workbooks: which sheet to read and what it shows, and xlsx and ods for doors that have no reader."""
