//! The tube that draws a rope.
