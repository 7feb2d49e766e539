"""The lesson: its text, the signs that a step is done, the guide that leads through it, and its bar."""
