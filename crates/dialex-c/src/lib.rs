//! dialex for C programs. `include/dialex.h` documents the interface.
//!
//! Each exported function is safe to call with the pointers that the header, or the C function
//! that it stands in for, asks for. None lets a panic out.

#![allow(unsafe_code, reason = "this crate is the boundary with C")]

mod boundary;
mod general;
mod locale;
mod posix;
#[cfg(all(feature = "preload", target_os = "linux", target_env = "gnu"))]
mod preload;
mod spencer;

#[cfg(all(feature = "preload", not(all(target_os = "linux", target_env = "gnu"))))]
compile_error!("the feature `preload` stands in for glibc, and builds only where that is libc");
