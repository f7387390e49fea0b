//! Shapes, closest points and the broad phase, for Ropewalk.
