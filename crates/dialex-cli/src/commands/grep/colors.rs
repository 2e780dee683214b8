//! The colours of `--color`, as `GREP_COLORS` sets them.

use std::io::{self, Write};

use super::printer::Role;

/// The parameters of an SGR sequence; none for text that is left as it is.
#[derive(Clone, Default)]
pub struct Color {
    parameters: String,
    erases_line: bool,
}

impl Color {
    pub fn is_plain(&self) -> bool {
        self.parameters.is_empty()
    }

    pub fn start(&self, out: &mut impl Write) -> io::Result<()> {
        self.write_sequence(&self.parameters, out)
    }

    pub fn paint(&self, text: &[u8], out: &mut impl Write) -> io::Result<()> {
        self.start(out)?;
        out.write_all(text)?;
        self.write_sequence("", out)
    }

    fn write_sequence(&self, parameters: &str, out: &mut impl Write) -> io::Result<()> {
        if self.is_plain() {
            return Ok(());
        }
        let erase = if self.erases_line { "\x1B[K" } else { "" };
        write!(out, "\x1B[{parameters}m{erase}")
    }
}

/// A colour for each part of the output. The default has none.
#[derive(Default)]
pub struct Colors {
    selected_match: Color,
    context_match: Color,
    selected_line: Color,
    context_line: Color,
    pub file_name: Color,
    pub line_number: Color,
    pub byte_offset: Color,
    pub separator: Color,
}

const DEFAULTS: &str = "mt=01;31:fn=35:ln=32:bn=32:se=36";

impl Colors {
    /// grep's colours, changed by `settings`. `inverted` is `-v`, which `rv` responds to.
    pub fn new(settings: &str, inverted: bool) -> Self {
        let is_well_formed = |(_, value): &(&str, &str)| {
            value
                .bytes()
                .all(|byte| byte.is_ascii_digit() || byte == b';')
        };
        let entries = DEFAULTS.split(':').chain(settings.split(':'));
        let entries = entries.map(|entry| entry.split_once('=').unwrap_or((entry, "")));
        let entries: Vec<_> = entries.take_while(is_well_formed).collect();
        let last_of = |names: &[&str]| entries.iter().rfind(|entry| names.contains(&entry.0));
        let color = |names: &[&str]| Color {
            parameters: last_of(names).map_or("", |entry| entry.1).to_owned(),
            erases_line: last_of(&["ne"]).is_none(),
        };
        let swapped = inverted && last_of(&["rv"]).is_some();
        Self {
            selected_match: color(&["mt", "ms"]),
            context_match: color(&["mt", "mc"]),
            selected_line: color(&[if swapped { "cx" } else { "sl" }]),
            context_line: color(&[if swapped { "sl" } else { "cx" }]),
            file_name: color(&["fn"]),
            line_number: color(&["ln"]),
            byte_offset: color(&["bn"]),
            separator: color(&["se"]),
        }
    }

    /// The colours of a line, and of the matches in it.
    pub fn of(&self, role: Role) -> (&Color, &Color) {
        match role {
            Role::Selected => (&self.selected_line, &self.selected_match),
            Role::Context => (&self.context_line, &self.context_match),
        }
    }
}
