"""Ground investigations: one reader for each format, and the design layers made from any of them."""
