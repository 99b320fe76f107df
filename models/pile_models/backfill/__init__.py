"""A new pile among the backfilled holes of old ones."""
