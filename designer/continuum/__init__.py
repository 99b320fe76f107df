"""One pile in a 3D model of its ground, and the springs that it gives."""
