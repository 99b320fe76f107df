"""Files in and out: tables, DataFrames and ground investigations. Nothing here knows a project."""
