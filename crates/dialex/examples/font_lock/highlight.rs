//! A keyword list, a mode's syntax table, and Font Lock's loop over them.

use std::ops::Range;

use dialex::emacs::{Buffer, Context, Error, OnFailure, Storage, SyntaxTable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Builtin,
    Comment,
    Constant,
    Function,
    Keyword,
    String,
    Variable,
}

/// Font Lock's OVERRIDE: what becomes of a match that already has a face somewhere.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Painted {
    Keep,
    Override,
}

/// A group, and the face that it gets.
type Highlight = (usize, Face, Painted);

const KEYWORDS: &[(&str, &[Highlight])] = &[
    (
        r#"\_<\?\s\?.\|\(\s<.*\)\|\(\s"\(?:\s\\(?:.\|\s>\)\|\S"\)*\s"\)"#,
        &[
            (1, Face::Comment, Painted::Keep),
            (2, Face::String, Painted::Keep),
        ],
    ),
    (
        r"\s(\(def\(?:un\|macro\|subst\)\)\_>\s-*\(\(?:\sw\|\s_\)+\)?",
        &[
            (1, Face::Keyword, Painted::Keep),
            (2, Face::Function, Painted::Keep),
        ],
    ),
    (
        r"\s(\(def\(?:var\|const\|custom\)\)\_>\s-*\(\(?:\sw\|\s_\)+\)?",
        &[
            (1, Face::Keyword, Painted::Keep),
            (2, Face::Variable, Painted::Keep),
        ],
    ),
    (
        r"\s(\(and\|cond\|dolist\|if\|lambda\|let\*?\|or\|progn\|setq\|unless\|when\|while\)\_>",
        &[(1, Face::Keyword, Painted::Keep)],
    ),
    (
        r"\_<[:&]\(?:\sw\|\s_\)+\_>",
        &[(0, Face::Builtin, Painted::Keep)],
    ),
    (
        r"[`‘]\(\(?:\sw\|\s_\)+\)['’]",
        &[(1, Face::Constant, Painted::Override)],
    ),
];

/// The classes of `emacs-lisp-mode-syntax-table`.
fn lisp_syntax_table() -> Result<SyntaxTable, Error> {
    let mut table = SyntaxTable::new();
    for symbolic in ['\0'..='/', ':'..='@', '['..='`', '{'..='\x7f'] {
        table.modify_syntax_entry(symbolic, "_")?;
    }
    let entries = [
        (" \t\x0c\u{a0}", " "),
        ("\n", ">"),
        (";", "<"),
        ("`',#", "'"),
        ("\"", "\""),
        ("\\", "\\"),
        ("([", "("),
        (")]", ")"),
    ];
    for (characters, descriptor) in entries {
        for character in characters.chars() {
            table.modify_syntax_entry(character, descriptor)?;
        }
    }
    Ok(table)
}

/// The face of each character of `buffer`.
pub fn highlight(buffer: &mut Buffer<impl Storage>) -> Result<Vec<Option<Face>>, Error> {
    let emacs = Context::new().with_case_fold_search(false);
    let emacs = emacs.with_syntax_table(&lisp_syntax_table()?);
    let mut faces = vec![None; buffer.buffer_size()];
    for (regexp, highlights) in KEYWORDS {
        buffer.goto_char(buffer.point_min());
        while let Some(found) = emacs.re_search_forward(buffer, regexp, None, OnFailure::Stay, 1)? {
            for &(group, face, painted) in *highlights {
                let Some((start, end)) = found.match_beginning(group).zip(found.match_end(group))
                else {
                    continue;
                };
                let faces = &mut faces[start - 1..end - 1];
                if painted == Painted::Override || faces.iter().all(Option::is_none) {
                    faces.fill(Some(face));
                }
            }
        }
    }
    Ok(faces)
}

/// The runs of one face, by their buffer positions.
pub fn spans(faces: &[Option<Face>]) -> impl Iterator<Item = (Range<usize>, Option<Face>)> {
    let mut end = 1;
    faces.chunk_by(|a, b| a == b).map(move |run| {
        end += run.len();
        (end - run.len()..end, run[0])
    })
}
