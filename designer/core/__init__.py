"""What every layer shares: errors, files, units, wording, distributions and the base of results."""
