//! A port of a tcllib command, as a filter that prints a Tcl list:
//! `cargo run -p dialex --example splitx [REGEXP] < FILE`.

mod port;

use std::error::Error;
use std::io::{self, Write};

use dialex::tcl::Value;

fn main() -> Result<(), Box<dyn Error>> {
    let regexp = std::env::args().nth(1).unwrap_or(r"[\t \r\n]+".into());
    let string = io::read_to_string(io::stdin())?;
    let parts = port::splitx(&string, &regexp)?;
    let list = Value::List(parts.into_iter().map(Value::from).collect());
    Ok(writeln!(io::stdout(), "{list}")?)
}
