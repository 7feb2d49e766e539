"""Rich renderables that the app and the commands share."""
