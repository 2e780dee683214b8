//! Reads grep's command line as getopt does, and spells it so that clap reads the same.
//!
//! The two differ in what scripts rely on. To getopt the `=` of `-e=` is part of the value, a value
//! may start with `-`, and a run of digits is `-C`. Every option comes out as `--name=value`.

use std::ffi::{OsStr, OsString};

use clap::{Arg, Args as _, Command, ValueEnum};
use clap_lex::{OsStrExt, RawArgs, ShortFlags};

use super::args::{Args, Directories};

/// Our own long options, which give way to grep's when an abbreviation fits both.
const OWN_OPTIONS: [&str; 2] = ["bytes", "dialect"];

/// The `words` after `dialex grep`, respelt. What is wrong with them is left for clap to report.
pub fn respell(words: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut command = Args::augment_args(Command::new("grep"));
    command.build();
    let stops_at_operand = std::env::var_os("POSIXLY_CORRECT").is_some();
    let mut reader = Reader {
        command: &command,
        words: words.into_iter(),
        options: Vec::new(),
    };
    let mut operands = Vec::new();
    while let Some(word) = reader.words.next() {
        let lexer = RawArgs::new([&word]);
        let parsed = lexer.next(&mut lexer.cursor()).expect("it holds one word");
        if parsed.is_escape() {
            break;
        } else if let Some((Ok(name), value)) = parsed.to_long() {
            reader.long(&word, name, value);
        } else if let Some(letters) = parsed.to_short() {
            reader.short(&word, letters);
        } else if parsed.is_long() {
            reader.options.push(word);
        } else {
            operands.push(word);
            if stops_at_operand {
                break;
            }
        }
    }
    let Reader {
        mut options, words, ..
    } = reader;
    operands.extend(words);
    if !operands.is_empty() {
        options.push("--".into());
        options.extend(operands);
    }
    options
}

struct Reader<'c, Words> {
    command: &'c Command,
    words: Words,
    options: Vec<OsString>,
}

impl<'c, Words: Iterator<Item = OsString>> Reader<'c, Words> {
    fn long(&mut self, word: &OsStr, name: &str, value: Option<&OsStr>) {
        match (self.named(name), value) {
            (None, _) => self.options.push(word.into()),
            // `--di` is short for both meanings of `-d`.
            (Some(_), _) if name == "di" => self.dialect_or_directories(value),
            (Some((long, option)), None) if !needs_value(option) => {
                self.options.push(format!("--{long}").into())
            }
            (Some((long, _)), value) => self.with_value(long, value),
        }
    }

    /// The one option that `name` names or abbreviates, with its full name.
    fn named(&self, name: &str) -> Option<(&'c str, &'c Arg)> {
        let with_names = |option: &'c Arg| {
            let names = option
                .get_long()
                .into_iter()
                .chain(option.get_all_aliases().unwrap_or_default());
            names.map(move |long| (long, option))
        };
        let known = self.command.get_arguments().flat_map(with_names);
        let mut fitting: Vec<_> = known.filter(|(long, _)| long.starts_with(name)).collect();
        if let Some(exact) = fitting.iter().find(|(long, _)| *long == name) {
            return Some(*exact);
        }
        if fitting.iter().any(|(long, _)| !OWN_OPTIONS.contains(long)) {
            fitting.retain(|(long, _)| !OWN_OPTIONS.contains(long));
        }
        let first = *fitting.first()?;
        fitting
            .iter()
            .all(|(_, option)| option.get_id() == first.1.get_id())
            .then_some(first)
    }

    fn short(&mut self, word: &OsStr, mut letters: ShortFlags<'_>) {
        let mut digits = String::new();
        loop {
            let letter = letters.next_flag();
            if let Some(Ok(digit @ '0'..='9')) = letter {
                digits.push(digit);
                continue;
            }
            if !digits.is_empty() {
                self.with_value("context", Some(std::mem::take(&mut digits).as_ref()));
            }
            let letter = match letter {
                None => return,
                Some(Ok(letter)) if letter != '-' => letter,
                Some(_) => return self.options.push(word.into()),
            };
            let mut known = self.command.get_arguments();
            let option =
                known.find(|option| option.get_short() == Some(letter) && needs_value(option));
            let Some(long) = option.and_then(Arg::get_long) else {
                self.options.push(format!("-{letter}").into());
                continue;
            };
            let value = letters.next_value_os();
            // No number or keyword starts with `=`, so `-m=1` can only mean `-m1`.
            let bare = value.map(|value| value.strip_prefix("=").unwrap_or(value));
            return match letter {
                'e' | 'f' => self.with_value(long, value),
                'd' => self.dialect_or_directories(bare),
                _ => self.with_value(long, bare),
            };
        }
    }

    fn dialect_or_directories(&mut self, attached: Option<&OsStr>) {
        let value = attached.map(OsString::from).or_else(|| self.words.next());
        let is_action = value
            .as_deref()
            .and_then(OsStr::to_str)
            .and_then(action)
            .is_some();
        self.with_value(
            if is_action { "directories" } else { "dialect" },
            value.as_deref(),
        );
    }

    /// Without an `attached` value, the option takes the next word.
    fn with_value(&mut self, long: &str, attached: Option<&OsStr>) {
        let mut option = OsString::from(format!("--{long}"));
        if let Some(value) = attached.map(OsString::from).or_else(|| self.words.next()) {
            option.push("=");
            match value
                .to_str()
                .filter(|_| long == "directories")
                .and_then(action)
            {
                Some(action) => option.push(action),
                None => option.push(value),
            }
        }
        self.options.push(option);
    }
}

fn needs_value(option: &Arg) -> bool {
    option
        .get_num_args()
        .is_some_and(|count| count.min_values() > 0)
}

/// The one action for directories that `word` names or abbreviates.
fn action(word: &str) -> Option<String> {
    let actions = Directories::value_variants()
        .iter()
        .filter_map(ValueEnum::to_possible_value);
    let mut fitting = actions.filter(|action| action.get_name().starts_with(word));
    let first = fitting.next()?;
    fitting
        .next()
        .is_none()
        .then(|| first.get_name().to_owned())
}
