"""For which values of one parameter a form is positive. Everything here is part of the proof."""
