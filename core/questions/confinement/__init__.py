"""The least syndrome of the linked clusters of each weight."""
