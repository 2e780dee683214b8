//! Reading the words of a command, with Tcl's complaints about them.

use super::error::NO_CODE;
use super::{Error, Index, Switches};

/// How one version of a command is called.
pub(super) struct Usage {
    /// Its switches, in the order that Tcl's message lists them.
    switches: &'static [&'static str],
    synopsis: &'static str,
    is_classic: bool,
    /// With fewer words than this, Tcl complains of their number before it reads any switch.
    least_words: usize,
}

#[rustfmt::skip]
impl Usage {
    pub const REGEXP: Self = Self {
        switches: &[
            "-all", "-about", "-indices", "-inline", "-expanded", "-line", "-linestop",
            "-lineanchor", "-nocase", "-start",
        ],
        synopsis: "regexp ?-option ...? exp string ?matchVar? ?subMatchVar ...?",
        is_classic: false,
        least_words: 0,
    };
    pub const REGSUB: Self = Self {
        switches: &["-all", "-nocase", "-expanded", "-line", "-linestop", "-lineanchor", "-start"],
        synopsis: "regsub ?-option ...? exp string subSpec ?varName?",
        is_classic: false,
        least_words: 0,
    };
    pub const REGSUB_WITH_COMMAND: Self = Self {
        switches: &[
            "-all", "-command", "-expanded", "-line", "-linestop", "-lineanchor", "-nocase",
            "-start",
        ],
        ..Self::REGSUB
    };
    pub const CLASSIC_REGEXP: Self = Self {
        switches: &["-indices", "-nocase"],
        synopsis: "regexp ?switches? exp string ?matchVar? ?subMatchVar subMatchVar ...?",
        is_classic: true,
        least_words: 2,
    };
    pub const CLASSIC_REGSUB: Self = Self {
        switches: &["-all", "-nocase"],
        synopsis: "regsub ?switches? exp string subSpec varName",
        is_classic: true,
        least_words: 4,
    };
}

bitflags::bitflags! {
    /// The switches that choose what a command does with its matches.
    #[derive(Clone, Copy)]
    pub(super) struct Form: u8 {
        const ABOUT = 1;
        const INDICES = 1 << 1;
        const INLINE = 1 << 2;
        const COMMAND = 1 << 3;
    }
}

/// The words of a command, with its switches read.
pub(super) struct Call<'w> {
    pub switches: Switches,
    pub form: Form,
    pub arguments: Vec<&'w str>,
}

impl Usage {
    pub fn read<'w>(&self, words: &'w [impl AsRef<str>]) -> Result<Call<'w>, Error> {
        if words.len() < self.least_words {
            return Err(self.wrong_arguments());
        }
        let mut words = words.iter().map(AsRef::as_ref).peekable();
        let mut switches = if self.is_classic {
            Switches::classic()
        } else {
            Switches::new()
        };
        let mut form = Form::empty();
        while let Some(word) = words.next_if(|word| word.starts_with('-')) {
            match word {
                "--" => break,
                _ if !self.switches.contains(&word) => return Err(self.bad_switch(word)),
                "-all" => switches = switches.all(),
                "-nocase" => switches = switches.nocase(),
                "-expanded" => switches = switches.expanded(),
                "-line" => switches = switches.line(),
                "-linestop" => switches = switches.linestop(),
                "-lineanchor" => switches = switches.lineanchor(),
                "-start" => {
                    let index = words.next().ok_or_else(|| self.wrong_arguments())?;
                    switches = switches.start(index.parse::<Index>()?);
                }
                "-about" => form |= Form::ABOUT,
                "-indices" => form |= Form::INDICES,
                "-inline" => form |= Form::INLINE,
                _ => form |= Form::COMMAND,
            }
        }
        Ok(Call {
            switches,
            form,
            arguments: words.collect(),
        })
    }

    pub fn wrong_arguments(&self) -> Error {
        let message = format!("wrong # args: should be \"{}\"", self.synopsis);
        Error::new(
            message,
            if self.is_classic {
                NO_CODE
            } else {
                &["TCL", "WRONGARGS"]
            },
        )
    }

    fn bad_switch(&self, word: &str) -> Error {
        let choices = format!("\"{word}\": must be {}, or --", self.switches.join(", "));
        if self.is_classic {
            return Error::new(format!("bad switch {choices}"), NO_CODE);
        }
        Error::new(
            format!("bad option {choices}"),
            &["TCL", "LOOKUP", "INDEX", "option", word],
        )
    }
}
