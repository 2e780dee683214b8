//! `regexp` and `regsub` as an interpreter calls them: with words.

use super::words::{Call, Form, Usage};
use super::{Error, Found, Regexp, Substituted, Switches, Value, regexp_about};

/// How many compiled patterns are kept, which is as many as Tcl keeps.
const KEPT_PATTERNS: usize = 30;

/// The two commands, for a port of the interpreter. It keeps the patterns used last compiled.
///
/// Each method takes the words after the command's name, as they are after substitution.
///
/// ```
/// use dialex::tcl::Commands;
///
/// let mut commands = Commands::new();
/// let outcome = commands.regexp(&["-all", "-inline", "--", "-.", "-a -{ -b"])?;
/// assert_eq!(outcome.result().to_string(), r"-a -\{ -b");
///
/// let outcome = commands.regexp(&["-indices", "b+", "abbc", "where"])?;
/// assert_eq!(outcome.result().to_string(), "1");
/// let (name, value) = &outcome.variables()[0];
/// assert_eq!(format!("{name} = {value}"), "where = 1 2");
/// # Ok::<(), dialex::tcl::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Commands {
    is_classic: bool,
    /// The most recently used is first.
    kept: Vec<Regexp>,
}

/// What a command returns, and the variables that it sets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    result: Value,
    variables: Vec<(String, Value)>,
}

impl Outcome {
    /// The interpreter's result.
    pub fn result(&self) -> &Value {
        &self.result
    }

    /// The names and values of the variables that the caller is to set, in order.
    pub fn variables(&self) -> &[(String, Value)] {
        &self.variables
    }

    /// The result and the variables, without a copy.
    pub fn into_parts(self) -> (Value, Vec<(String, Value)>) {
        (self.result, self.variables)
    }

    fn returning(result: Value) -> Self {
        Self {
            result,
            variables: Vec::new(),
        }
    }

    fn of_regexp(found: &Found, form: Form, names: &[&str]) -> Self {
        let pair = |(first, last)| Value::list([Value::Integer(first), Value::Integer(last)]);
        let by_indices = form.contains(Form::INDICES);
        let result = match (form.contains(Form::INLINE), by_indices) {
            (true, true) => Value::list(found.indices().into_iter().map(pair)),
            (true, false) => Value::list(found.inline()),
            (false, _) => Value::count(found.count()),
        };
        let variable = |(n, &name): (usize, &&str)| {
            let value = if by_indices {
                pair(found.var_indices(n)?)
            } else {
                found.var(n)?.into()
            };
            Some((name.to_owned(), value))
        };
        Self {
            result,
            variables: names.iter().enumerate().map_while(variable).collect(),
        }
    }

    fn of_regsub(substituted: Substituted, name: Option<&str>) -> Self {
        let text = Value::Text(substituted.text);
        match name {
            None => Self::returning(text),
            Some(name) => Self {
                result: Value::count(substituted.count),
                variables: vec![(name.to_owned(), text)],
            },
        }
    }
}

impl Commands {
    /// The commands of Tcl 8.6.
    pub fn new() -> Self {
        Self::default()
    }

    /// The commands of Tcl 8.0, with its syntax, switches and messages.
    pub fn classic() -> Self {
        Self {
            is_classic: true,
            ..Self::default()
        }
    }

    /// `regexp ?switches? exp string ?matchVar? ?subMatchVar ...?`.
    pub fn regexp(&mut self, words: &[impl AsRef<str>]) -> Result<Outcome, Error> {
        let usage = if self.is_classic {
            Usage::CLASSIC_REGEXP
        } else {
            Usage::REGEXP
        };
        let Call {
            switches,
            form,
            arguments,
        } = usage.read(words)?;
        let (is_about, is_inline) = (form.contains(Form::ABOUT), form.contains(Form::INLINE));
        if arguments.len() < if is_about { 1 } else { 2 } {
            return Err(usage.wrong_arguments());
        }
        if is_inline && arguments.len() != 2 {
            let message = "regexp match variables not allowed when using -inline";
            return Err(Error::new(
                message,
                &["TCL", "OPERATION", "REGEXP", "MIX_VAR_INLINE"],
            ));
        }
        if is_about {
            return Ok(Outcome::returning(
                regexp_about(switches, arguments[0])?.into(),
            ));
        }
        let (exp, string, names) = (arguments[0], arguments[1], &arguments[2..]);
        let width = if is_inline { usize::MAX } else { names.len() };
        let found = self
            .compile(switches, exp)?
            .find_groups(string, None, width)?;
        Ok(Outcome::of_regexp(&found, form, names))
    }

    /// `regsub ?switches? exp string subSpec ?varName?`.
    pub fn regsub(&mut self, words: &[impl AsRef<str>]) -> Result<Outcome, Error> {
        self.regsub_by(&Usage::REGSUB, words, |regexp, _, string, sub_spec| {
            regexp.regsub(string, sub_spec)
        })
    }

    /// [`regsub`](Self::regsub) with Tcl 9's switch `-command`. Under it, `evaluate` is given
    /// `subSpec`, which is then a command prefix, and the words to append: the match and its groups.
    pub fn regsub_evaluating<E: From<Error>>(
        &mut self,
        words: &[impl AsRef<str>],
        mut evaluate: impl FnMut(&str, &[&str]) -> Result<String, E>,
    ) -> Result<Outcome, E> {
        self.regsub_by(
            &Usage::REGSUB_WITH_COMMAND,
            words,
            |regexp, form, string, sub_spec| {
                if form.contains(Form::COMMAND) {
                    regexp.regsub_command(string, |groups| evaluate(sub_spec, groups))
                } else {
                    Ok(regexp.regsub(string, sub_spec)?)
                }
            },
        )
    }

    fn regsub_by<E: From<Error>>(
        &mut self,
        usage: &Usage,
        words: &[impl AsRef<str>],
        substitute: impl FnOnce(Regexp, Form, &str, &str) -> Result<Substituted, E>,
    ) -> Result<Outcome, E> {
        let usage = if self.is_classic {
            &Usage::CLASSIC_REGSUB
        } else {
            usage
        };
        let call = usage.read(words)?;
        let (exp, string, sub_spec, name) = match call.arguments[..] {
            [exp, string, sub_spec, name] => (exp, string, sub_spec, Some(name)),
            [exp, string, sub_spec] if !self.is_classic => (exp, string, sub_spec, None),
            _ => return Err(usage.wrong_arguments().into()),
        };
        let regexp = self.compile(call.switches, exp)?;
        Ok(Outcome::of_regsub(
            substitute(regexp, call.form, string, sub_spec)?,
            name,
        ))
    }

    fn compile(&mut self, switches: Switches, exp: &str) -> Result<Regexp, Error> {
        let is_same = |cached: &Regexp| {
            cached.switches.flags == switches.flags && cached.engine.source() == exp.as_bytes()
        };
        let mut regexp = match self.kept.iter().position(is_same) {
            Some(place) => self.kept.remove(place),
            None => Regexp::new(switches, exp)?,
        };
        regexp.switches = switches;
        self.kept.truncate(KEPT_PATTERNS - 1);
        self.kept.insert(0, regexp.clone());
        Ok(regexp)
    }
}
