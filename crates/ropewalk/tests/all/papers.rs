//! The solvers of the three papers.
