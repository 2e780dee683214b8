//! The options of the builders that wrap other builders.

/// Defines a method for each option, which sets it on each of `self.builders()`.
macro_rules! forward_options {
    () => {
        forward_options! {
            flags(flags: Flags);
            case_insensitive(yes: bool);
            newline(yes: bool);
            multi_line(yes: bool);
            dot_matches_new_line(yes: bool);
            ignore_whitespace(yes: bool);
            line_terminator(byte: u8);
            limit(limit: Limit, value: usize);
            nest_limit(depth: u32);
            size_limit(bytes: usize);
            dfa_size_limit(bytes: usize);
            optimize(yes: bool);
            #[cfg(feature = "perl")]
            crlf(yes: bool);
            #[cfg(feature = "perl")]
            swap_greed(yes: bool);
            #[cfg(feature = "perl")]
            octal(yes: bool);
            #[cfg(feature = "perl")]
            unicode(yes: bool);
        }
    };
    ($($(#[$condition:meta])* $name:ident($($argument:ident: $type:ty),+);)+) => {$(
        #[doc = concat!("See [`RegexBuilder::", stringify!($name), "`](crate::RegexBuilder::", stringify!($name), ").")]
        $(#[$condition])*
        pub fn $name(&mut self, $($argument: $type),+) -> &mut Self {
            for builder in self.builders() {
                builder.$name($($argument),+);
            }
            self
        }
    )+};
}

pub(crate) use forward_options;
