//! A port of an Emacs command, as a filter:
//! `cargo run -p dialex --example delete_trailing_whitespace < FILE`.

mod port;

use std::error::Error;
use std::io::{self, Write};

use dialex::emacs::{Buffer, Context};

fn main() -> Result<(), Box<dyn Error>> {
    let mut buffer = Buffer::from(io::read_to_string(io::stdin())?);
    port::delete_trailing_whitespace(&Context::new(), &mut buffer, None, None)?;
    Ok(io::stdout().write_all(&buffer.buffer_string())?)
}
