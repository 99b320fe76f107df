"""A project and a draw become a pile in its ground. Slope, scour, old holes and gravel piles act here."""
