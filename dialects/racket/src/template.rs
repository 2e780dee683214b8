//! The `insert` argument of `regexp-replace`. Every text is a valid one.

use dialex_ir::Template;

/// What `source` inserts.
pub fn parse_template(mut source: &[u8]) -> Template {
    let mut template = Template::default();
    loop {
        source = match source {
            [] => return template,
            [b'\\', b'$', rest @ ..] => rest,
            [b'\\', quoted @ (b'&' | b'\\'), rest @ ..] => {
                template.push_text(&[*quoted]);
                rest
            }
            // With no digits after it, a backslash is `\0`.
            [b'\\', rest @ ..] => {
                let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
                template.push_group(rest[..digits].iter().fold(0, |group: usize, digit| {
                    group
                        .saturating_mul(10)
                        .saturating_add((digit - b'0').into())
                }));
                &rest[digits..]
            }
            [b'&', rest @ ..] => {
                template.push_group(0);
                rest
            }
            [byte, rest @ ..] => {
                template.push_text(&[*byte]);
                rest
            }
        };
    }
}
