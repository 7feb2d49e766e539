"""Small codes from our own constructions, which double as examples of the formats."""
