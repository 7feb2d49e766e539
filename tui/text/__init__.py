"""The tables, sentences and arguments that the app and the commands share."""
