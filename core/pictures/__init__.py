"""From a code and what is marked on it to shapes in the plane; plots as data; and both as SVG."""
