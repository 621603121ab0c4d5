"""Case files: their tables, and how they are found and checked."""
