//! The compile-time check behind dialex's regex! macro.
