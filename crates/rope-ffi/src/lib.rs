//! Ropewalk's C interface. It holds no physics: it checks pointers, converts types and catches panics.
//!
//! The documentation of each public item becomes `include/ropewalk.h`, so it is written for C. The rules that all
//! calls follow are at the top of that header. Every access through a caller's pointer is in [`pointer`].
//!
//! [`defs`] is generated from the Rust descriptions, by the program in `header/`.

#![allow(unsafe_code, reason = "exports symbols, and follows the caller's pointers")]

#[macro_use]
mod mirror;

mod batch;
mod body;
mod call;
mod crowd;
mod defs;
mod environment;
mod events;
mod ids;
mod joint;
mod lender;
mod load;
mod lookup;
mod obstacle;
mod path;
mod pin;
mod pointer;
mod region;
mod rope;
mod rope_view;
mod rows;
#[cfg(test)]
mod sample;
mod scene;
mod site;
mod status;
mod things;
mod values;
mod walker;
mod world;
