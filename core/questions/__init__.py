"""One module or folder for each question that is put to searches."""
