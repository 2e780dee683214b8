//! Sets of bytes, and scanning a text for their members.

mod few;
mod set;
mod table;
pub mod vector;

pub use set::ByteSet;
pub use table::ByteTable;
