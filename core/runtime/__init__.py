"""The machinery under the engine: the compiler and its cache, helper processes, the clock, storage and progress."""
