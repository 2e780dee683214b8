//! The colours of `--color`, as `GREP_COLORS` and the older `GREP_COLOR` set them.

use std::io::{self, Write};

use super::complain;

/// Why a line is printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Selected,
    Context,
}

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
    /// grep's colours, changed by the environment. `inverted` is `-v`, which `rv` responds to.
    pub fn from_environment(inverted: bool) -> Self {
        let [older, settings] =
            ["GREP_COLOR", "GREP_COLORS"].map(|name| std::env::var(name).unwrap_or_default());
        let (mut entries, settings) = (entries_of(DEFAULTS), entries_of(&settings));
        if !older.is_empty() && are_parameters(&older) {
            entries.push(("mt", &older));
            let is_set = |name| settings.iter().any(|entry| entry.0 == name);
            if !(is_set("mt") || (is_set("ms") && is_set("mc"))) {
                complain(format_args!(
                    "warning: GREP_COLOR='{older}' is deprecated; use GREP_COLORS='mt={older}'"
                ));
            }
        }
        entries.extend(settings);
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

fn are_parameters(text: &str) -> bool {
    text.bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b';')
}

/// The names and values in `settings`, up to the first that is malformed. A colour's name without
/// a value changes nothing.
fn entries_of(settings: &str) -> Vec<(&str, &str)> {
    let entries = settings.split(':').filter_map(|entry| match entry {
        "rv" | "ne" => Some((entry, "")),
        _ => entry.split_once('='),
    });
    entries
        .take_while(|(name, value)| !name.is_empty() && are_parameters(value))
        .collect()
}
