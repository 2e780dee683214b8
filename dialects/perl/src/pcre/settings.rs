//! What may stand at the very start of a pattern, such as `(*UCP)`.

use dialex_ir::{Flags, Unit};

use super::{Options, Version};

/// The settings that change no answer.
const IDLE: [&str; 6] = [
    "(*NO_AUTO_POSSESS)",
    "(*NO_DOTSTAR_ANCHOR)",
    "(*NO_JIT)",
    "(*NO_START_OPT)",
    "(*LF)",
    "(*BSR_UNICODE)",
];

/// The names of the settings that dialex lacks.
pub(super) const UNSUPPORTED_SETTINGS: [&str; 13] = [
    "ANY",
    "ANYCRLF",
    "BSR_ANYCRLF",
    "CR",
    "CRLF",
    "LIMIT_DEPTH",
    "LIMIT_HEAP",
    "LIMIT_MATCH",
    "LIMIT_RECURSION",
    "NOTEMPTY",
    "NOTEMPTY_ATSTART",
    "NUL",
    "TURKISH_CASING",
];

/// What holds for a whole pattern.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub version: Version,
    pub unit: Unit,
    /// Whether `\w`, `\b`, `[:alpha:]` and the like go by Unicode's properties.
    pub ucp: bool,
    /// The options with which the pattern starts.
    pub options: Options,
    /// How many bytes of the pattern the settings take.
    pub length: usize,
}

impl Settings {
    pub(super) fn read(source: &[u8], flags: Flags, version: Version) -> Self {
        let mut options = Options::empty();
        options.set(Options::CASELESS, flags.contains(Flags::ICASE));
        options.set(Options::MULTILINE, flags.contains(Flags::LINEANCHOR));
        options.set(Options::DOTALL, flags.contains(Flags::DOTALL));
        options.set(Options::EXTENDED, flags.contains(Flags::EXPANDED));
        let mut settings = Self {
            unit: flags.unit(),
            ucp: false,
            version,
            options,
            length: 0,
        };
        for setting in source.split_inclusive(|&byte| byte == b')') {
            match str::from_utf8(setting).unwrap_or_default() {
                "(*UTF)" | "(*UTF8)" => settings.unit = Unit::Char,
                "(*UCP)" => settings.ucp = true,
                "(*CASELESS_RESTRICT)" if version >= Version::V10_46 => {
                    settings.options |= Options::CASELESS_RESTRICT;
                }
                other if IDLE.contains(&other) => {}
                _ => break,
            }
            settings.length += setting.len();
        }
        settings
    }
}
