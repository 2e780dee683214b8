//! Sets that are small enough for `memchr`.

use super::set::ByteSet;

#[derive(Clone, Copy)]
pub enum FewBytes {
    One(u8),
    Two(u8, u8),
    Three(u8, u8, u8),
}

impl FewBytes {
    pub fn of(set: ByteSet) -> Option<Self> {
        let mut members = set.iter();
        match [(); 4].map(|()| members.next()) {
            [Some(first), None, ..] => Some(Self::One(first)),
            [Some(first), Some(second), None, _] => Some(Self::Two(first, second)),
            [Some(first), Some(second), Some(third), None] => {
                Some(Self::Three(first, second, third))
            }
            _ => None,
        }
    }

    /// The first position in `bytes`, from `at` on, that holds a member; or else their length.
    #[inline(never)]
    pub fn find(&self, bytes: &[u8], at: usize) -> usize {
        let rest = &bytes[at..];
        let found = match *self {
            Self::One(first) => memchr::memchr(first, rest),
            Self::Two(first, second) => memchr::memchr2(first, second, rest),
            Self::Three(first, second, third) => memchr::memchr3(first, second, third, rest),
        };
        at + found.unwrap_or(rest.len())
    }
}
