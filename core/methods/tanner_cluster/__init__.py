"""The cluster search for Tanner codes, which takes the checks of a local code as one."""
