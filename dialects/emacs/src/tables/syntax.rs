//! Syntax tables.

use std::sync::{Arc, LazyLock};

use dialex_ir::{CharSet, CodePoint};

use super::STANDARD;
use crate::TableFault;

/// The designator of each class.
const DESIGNATORS: &str = r#"-.w_()'"$\/<>!|"#;

/// The designator that takes a character's class from the standard table.
const INHERIT: char = '@';

static STANDARD_CLASSES: LazyLock<Arc<Classes>> = LazyLock::new(|| {
    let members = |designator| STANDARD.set(&format!("syntax {designator}"));
    Arc::new(Classes {
        members: DESIGNATORS
            .chars()
            .map(|designator| members(designator).unwrap_or_default())
            .collect(),
        prefixes: CharSet::empty(),
    })
});

/// The syntax class of every character. The default is the standard table.
#[derive(Clone, Debug, Default)]
pub struct SyntaxTable(Option<Arc<Classes>>);

#[derive(Clone, Debug)]
struct Classes {
    /// Disjoint sets, in the order of [`DESIGNATORS`].
    members: Vec<CharSet>,
    /// The characters with the flag `p`.
    prefixes: CharSet,
}

impl SyntaxTable {
    /// `modify-syntax-entry`: gives `chars` the class that starts `descriptor`.
    ///
    /// Of the rest of a descriptor, only the flag `p` bears on searching and replacing.
    pub fn modify(&mut self, chars: &CharSet, descriptor: &str) -> Result<(), TableFault> {
        let designator = descriptor.chars().next().unwrap_or('\0');
        let class = position(designator);
        if class.is_none() && designator != INHERIT {
            return Err(TableFault::InvalidDesignator(designator));
        }
        let classes = Arc::make_mut(self.0.get_or_insert_with(|| STANDARD_CLASSES.clone()));
        for (index, members) in classes.members.iter_mut().enumerate() {
            if !members.is_disjoint(chars) {
                *members = members.difference(chars);
            }
            match class {
                Some(class) if class == index => *members = members.union(chars),
                Some(_) => {}
                None => {
                    *members = members.union(&STANDARD_CLASSES.members[index].intersection(chars));
                }
            }
        }
        let is_prefix = class.is_some() && descriptor.chars().skip(2).any(|flag| flag == 'p');
        classes.prefixes = if is_prefix {
            classes.prefixes.union(chars)
        } else {
            classes.prefixes.difference(chars)
        };
        Ok(())
    }

    /// The characters of a class; none if `designator` names no class.
    pub(crate) fn members(&self, designator: char) -> CharSet {
        position(designator).map_or_else(CharSet::empty, |i| self.classes().members[i].clone())
    }

    /// `char-syntax`, which gives a space for whitespace.
    pub fn class_of(&self, code: CodePoint) -> char {
        let mut classes = DESIGNATORS.chars().zip(&self.classes().members).skip(1);
        let found = classes.find(|(_, members)| members.contains(code));
        found.map_or(' ', |(designator, _)| designator)
    }

    /// Whether the tables are clones of one, with no change since.
    pub fn is_same(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }

    pub(crate) fn prefixes(&self) -> &CharSet {
        &self.classes().prefixes
    }

    fn classes(&self) -> &Classes {
        self.0.as_ref().unwrap_or_else(|| &STANDARD_CLASSES)
    }
}

fn position(designator: char) -> Option<usize> {
    DESIGNATORS.find(usual_designator(designator))
}

/// `designator`, or the usual one that it is a synonym of.
pub(crate) fn usual_designator(designator: char) -> char {
    match designator {
        ' ' => '-',
        'W' => 'w',
        _ => designator,
    }
}
