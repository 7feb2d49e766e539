"""One module or folder a format. `shared` lies beneath them, and `files` above."""
