"""The `backfill` command: design values from samples of an old pile hole."""
