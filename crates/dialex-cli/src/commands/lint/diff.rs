//! The unified diff that `--diff` prints.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use similar::{Algorithm, ChangeTag, capture_diff_slices, group_diff_ops};

use crate::report::printable;

const CONTEXT_LINES: usize = 3;

/// Prints the change of `file` from `old` to `new`, byte for byte unless a terminal is to show it.
pub fn print(file: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    let [old, new] =
        [old, new].map(|text| Vec::from_iter(text.split_inclusive(|&byte| byte == b'\n')));
    let name = printable(file.as_os_str().as_encoded_bytes());
    writeln!(out, "--- {name}\n+++ {name}")?;
    for hunk in group_diff_ops(
        capture_diff_slices(Algorithm::Myers, &old, &new),
        CONTEXT_LINES,
    ) {
        writeln!(out, "{}", header(&hunk))?;
        for change in hunk
            .iter()
            .flat_map(|operation| operation.iter_changes(&old, &new))
        {
            let (line, sign) = (change.value(), sign(change.tag()));
            if out.is_terminal() {
                let cells = line
                    .trim_ascii_end()
                    .split(|&byte| byte == b'\t')
                    .map(printable);
                writeln!(out, "{sign}{}", Vec::from_iter(cells).join("\t"))?;
                continue;
            }
            out.write_all(&[sign.as_bytes(), line].concat())?;
            if !line.ends_with(b"\n") {
                writeln!(out, "\n\\ No newline at end of file")?;
            }
        }
    }
    Ok(())
}

fn header(hunk: &[similar::DiffOp]) -> String {
    let range = |side: fn(&similar::DiffOp) -> std::ops::Range<usize>| {
        let start = hunk.first().map_or(0, |first| side(first).start);
        format!(
            "{},{}",
            start + 1,
            hunk.iter()
                .map(|operation| side(operation).len())
                .sum::<usize>()
        )
    };
    format!(
        "@@ -{} +{} @@",
        range(similar::DiffOp::old_range),
        range(similar::DiffOp::new_range)
    )
}

fn sign(tag: ChangeTag) -> &'static str {
    match tag {
        ChangeTag::Equal => " ",
        ChangeTag::Delete => "-",
        ChangeTag::Insert => "+",
    }
}
