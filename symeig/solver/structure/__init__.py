"""Large problems that are small ones in disguise. A structure is guessed, and then checked exactly."""
