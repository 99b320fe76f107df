"""The `gravel` command, and the length of pile that gravel piles save."""
