//! The replacement of GNU sed's `s` command, and of GNU awk's `gensub`.

use dialex_ir::{CaseChange, Cursor, Error, Limits, Template, Unit};

use crate::rules::Rules;
use crate::{Fault, controls};

pub(crate) fn parse(source: &[u8], group_count: usize, rules: Rules) -> Result<Template, Error> {
    let limits = Limits::default();
    let mut cursor = Cursor::new(source, Unit::Byte, &limits)?;
    let mut template = Template::default();
    loop {
        template.push_text(cursor.take_while(|byte| !matches!(byte, b'&' | b'\\')));
        if cursor.eat("&") {
            template.push_group(0);
        } else if cursor.eat("\\") {
            escape(&mut cursor, group_count, rules, &mut template)?;
        } else {
            return Ok(template);
        }
    }
}

fn escape(
    cursor: &mut Cursor,
    group_count: usize,
    rules: Rules,
    template: &mut Template,
) -> Result<(), Error> {
    let start = cursor.offset() - 1;
    let is_gnu_sed = !rules.intersects(Rules::AWK_ESCAPES | Rules::NO_GNU_OPERATORS);
    if !rules.contains(Rules::AWK_ESCAPES)
        && let Some(byte) = controls::read(cursor)?
    {
        template.push_text(&[byte]);
        return Ok(());
    }
    let Some(byte) = cursor.peek() else {
        let error = Fault::TrailingBackslash.at(cursor.since(start));
        return Err(error.with_help(r"write `\\` for a backslash"));
    };
    cursor.next_char();
    match byte {
        b'0'..=b'9' => {
            let group = usize::from(byte - b'0');
            if group > group_count && is_gnu_sed {
                return Err(Fault::TemplateReference(group).at(cursor.since(start)));
            }
            template.push_group(group);
        }
        _ if !is_gnu_sed => template.push_text(&[byte]),
        b'U' => template.push_case(CaseChange::Upper),
        b'L' => template.push_case(CaseChange::Lower),
        b'u' => template.push_case(CaseChange::UpperNext),
        b'l' => template.push_case(CaseChange::LowerNext),
        b'E' => template.push_case(CaseChange::End),
        _ => template.push_text(&[byte]),
    }
    Ok(())
}
