//! What may stand at the very start of a pattern, such as `(*UCP)`.

use dialex_ir::{Flags, Unit};

/// The settings that change no answer.
const IDLE: [&str; 6] = [
    "(*NO_AUTO_POSSESS)",
    "(*NO_DOTSTAR_ANCHOR)",
    "(*NO_JIT)",
    "(*NO_START_OPT)",
    "(*LF)",
    "(*BSR_UNICODE)",
];

/// What holds for a whole pattern.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub unit: Unit,
    /// Whether `\w`, `\b`, `[:alpha:]` and the like go by Unicode's properties.
    pub ucp: bool,
    /// How many bytes of the pattern the settings take.
    pub length: usize,
}

impl Settings {
    pub(super) fn read(source: &[u8], flags: Flags) -> Self {
        let mut settings = Self {
            unit: flags.unit(),
            ucp: false,
            length: 0,
        };
        for setting in source.split_inclusive(|&byte| byte == b')') {
            match str::from_utf8(setting).unwrap_or_default() {
                "(*UTF)" | "(*UTF8)" => settings.unit = Unit::Char,
                "(*UCP)" => settings.ucp = true,
                other if IDLE.contains(&other) => {}
                _ => break,
            }
            settings.length += setting.len();
        }
        settings
    }
}
