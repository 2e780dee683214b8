//! Replacement templates, from one dialect to another.

use dialex_ir::{Kind, Part, Pattern, Template};
use dialex_print::Printer;

use crate::Output;

/// Rewrites a `template` of `source` for `output`, or says what `target` lacks for it.
pub fn translate_template(
    template: &Template,
    source: &Pattern,
    output: &Output,
    target: &dyn Printer,
) -> Result<Vec<u8>, String> {
    let mut mapped = Template::default();
    for part in template.parts() {
        match part {
            Part::Text(_) | Part::Before | Part::After | Part::Case(_) => mapped.push(part.clone()),
            Part::Group(group) => match output.group_map.get(*group) {
                Some(&group) if group <= output.pattern.group_count() => mapped.push_group(group),
                _ if captures(source, *group) => {
                    return Err(format!("the translation has no group for group {group}"));
                }
                // A group that is never set expands to nothing.
                _ => {}
            },
        }
    }
    // Backwards, as the spelling of a group depends on what comes after it.
    let mut reversed = Vec::new();
    for part in mapped.parts().iter().rev() {
        let text = target.template_part(part, reversed.last().copied());
        let text = text.ok_or_else(|| match part {
            Part::Group(group) => format!("the target's templates cannot name group {group}"),
            Part::Before | Part::After => {
                "the target's templates cannot name the text around the match".to_owned()
            }
            _ => "the target's templates cannot change case".to_owned(),
        })?;
        reversed.extend(text.into_iter().rev());
    }
    reversed.reverse();
    match target.parse_template(&reversed, &output.pattern) {
        Ok(read_back) if read_back == mapped => Ok(reversed),
        _ => Err("the target's templates cannot hold this text".to_owned()),
    }
}

fn captures(pattern: &Pattern, group: usize) -> bool {
    let mut nodes = pattern.root().descendants();
    nodes.any(|node| matches!(node.kind(), Kind::Capture(capture) if capture.group == group))
}
