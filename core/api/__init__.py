"""One module a question: the function that Python users and the command both call, and what it returns."""
