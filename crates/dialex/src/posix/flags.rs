//! The flags of `<regex.h>`, with glibc's values.

bitflags::bitflags! {
    /// The `cflags` of [`regcomp`](super::regcomp).
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct CompileFlags: u32 {
        /// See [`REG_EXTENDED`].
        const EXTENDED = 1;
        /// See [`REG_ICASE`].
        const ICASE = 2;
        /// See [`REG_NEWLINE`].
        const NEWLINE = 4;
        /// See [`REG_NOSUB`].
        const NOSUB = 8;
        /// See [`REG_MINIMAL`].
        const MINIMAL = 16;
    }

    /// The `eflags` of [`regexec`](super::regexec).
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct ExecFlags: u32 {
        /// See [`REG_NOTBOL`].
        const NOTBOL = 1;
        /// See [`REG_NOTEOL`].
        const NOTEOL = 2;
        /// See [`REG_STARTEND`].
        const STARTEND = 4;
    }
}

/// No flag, and so a basic expression. The name is that of the BSDs.
pub const REG_BASIC: CompileFlags = CompileFlags::empty();
/// The pattern is an extended expression.
pub const REG_EXTENDED: CompileFlags = CompileFlags::EXTENDED;
/// Case is ignored.
pub const REG_ICASE: CompileFlags = CompileFlags::ICASE;
/// `.` and non-matching lists stop at a newline, and `^` and `$` match beside one.
pub const REG_NEWLINE: CompileFlags = CompileFlags::NEWLINE;
/// [`regexec`](super::regexec) says only whether there is a match, and leaves `pmatch` alone.
pub const REG_NOSUB: CompileFlags = CompileFlags::NOSUB;
/// The repeats of an extended expression take the shortest text, and the longest if a `?` follows
/// them. This flag of POSIX.1-2024 is not in glibc. A basic expression ignores it.
pub const REG_MINIMAL: CompileFlags = CompileFlags::MINIMAL;

/// `^` does not match at the start of the text.
pub const REG_NOTBOL: ExecFlags = ExecFlags::NOTBOL;
/// `$` does not match at the end of the text.
pub const REG_NOTEOL: ExecFlags = ExecFlags::NOTEOL;
/// Only the range in `pmatch[0]` is searched. As in glibc, the text ends where that range does, but
/// anchors and boundaries see what comes before it.
pub const REG_STARTEND: ExecFlags = ExecFlags::STARTEND;
