//! Growing shapes, their touch times, and exact comparisons between them.
