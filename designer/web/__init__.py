"""The browser page. It edits a project's tables, calls the public functions, and shows their pages."""
