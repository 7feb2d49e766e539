"""One module a tab, and the widgets they share."""
