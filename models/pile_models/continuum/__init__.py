"""One pile in a continuum: half of it and of its ground, in 3D finite elements."""
