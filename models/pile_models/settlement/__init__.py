"""Load-settlement by load transfer."""
