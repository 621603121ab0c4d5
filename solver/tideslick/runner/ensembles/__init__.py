"""The parts of `tideslick ensemble`: drawing members, following them, and adding them up."""
