"""What the readers of printed text share: its statements, labels, headers and elements."""
