use crate::KnownBug;
pub const ALL: &[KnownBug] = &[];
