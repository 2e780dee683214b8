//! The native functions of Tcl and Spencer, and the examples in their manuals.
#![cfg(all(feature = "tcl", feature = "spencer"))]

mod classic;
mod commands;
mod manual;
mod spencer;
mod splitx;
