"""Strata, and what is known of soil apart from any pile."""
