//! Walking crowds on a grid floor, for Ropewalk.
