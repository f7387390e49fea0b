//! Rope descriptions, state and forces, for Ropewalk.
