"""The compiled parts of the continuum solver. Stress and strain are positive in compression."""
