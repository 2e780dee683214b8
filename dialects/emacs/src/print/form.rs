//! Lisp forms, indented as Emacs indents them.

const WIDTH: usize = 72;
/// Past this column breaking lines no longer helps.
const DEEPEST: usize = 48;

pub(super) enum Form {
    Atom(String),
    /// An operator, with any counts that follow it, and its arguments.
    Call(String, Vec<Form>),
}

impl Form {
    pub fn call(operator: impl Into<String>, arguments: Vec<Form>) -> Self {
        Form::Call(operator.into(), arguments)
    }

    /// Appends the form, which starts at `column`.
    pub fn lay_out(&self, column: usize, out: &mut String) {
        let (operator, arguments) = match self {
            Form::Atom(text) => return out.push_str(text),
            Form::Call(operator, arguments) => (operator, arguments),
        };
        let on_one_line = column > DEEPEST || self.room_after(column).is_some();
        let indent = column + operator.split(' ').next().map_or(0, str::len) + 2;
        let mut column = column + operator.len() + 1;
        out.push('(');
        out.push_str(operator);
        for (index, argument) in arguments.iter().enumerate() {
            // Atoms fill their lines; a call has lines of its own.
            let follows_atom = index > 0 && arguments[index - 1].is_atom() && argument.is_atom();
            let fills = follows_atom && argument.room_after(column + 1).is_some();
            if on_one_line || index == 0 || fills {
                out.push(' ');
                column += 1;
            } else {
                out.push('\n');
                out.extend(std::iter::repeat_n(' ', indent));
                column = indent;
            }
            argument.lay_out(column, out);
            column = argument.room_after(column).unwrap_or(WIDTH);
        }
        out.push(')');
    }

    fn is_atom(&self) -> bool {
        matches!(self, Form::Atom(_))
    }

    /// The column at which the form ends, if it fits on the line from `column`.
    fn room_after(&self, column: usize) -> Option<usize> {
        let end = match self {
            Form::Atom(text) => column + text.chars().count(),
            Form::Call(..) if column > WIDTH => return None,
            Form::Call(operator, arguments) => {
                let start = column + 1 + operator.len();
                (arguments.iter()).try_fold(start, |end, argument| argument.room_after(end + 1))?
                    + 1
            }
        };
        (end <= WIDTH).then_some(end)
    }
}
