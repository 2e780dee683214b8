//! Replacement templates.

/// What a match is replaced with.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Template {
    parts: Vec<Part>,
}

/// One piece of a [`Template`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    /// These bytes.
    Text(Vec<u8>),
    /// The text of a group; nothing if the group is unset or the pattern has no such group.
    Group(usize),
    /// All the text before the match.
    Before,
    /// All the text after the match.
    After,
    /// A change to the case of what follows.
    Case(CaseChange),
}

/// A change of case within a [`Template`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaseChange {
    /// Upper case from here on.
    Upper,
    /// Lower case from here on.
    Lower,
    /// Upper case for the next character.
    UpperNext,
    /// Lower case for the next character.
    LowerNext,
    /// No change from here on.
    End,
}

/// When a tool notices that a template is faulty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TemplateCheck {
    /// Before it searches.
    BeforeSearch,
    /// Only once there is a match to replace.
    OnMatch,
}

impl Template {
    /// The pieces, in order. No two texts are adjacent.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// Appends `part`.
    pub fn push(&mut self, part: Part) {
        match part {
            Part::Text(text) => self.push_text(&text),
            other => self.parts.push(other),
        }
    }

    /// Appends literal `text`.
    pub fn push_text(&mut self, text: &[u8]) {
        match self.parts.last_mut() {
            Some(Part::Text(last)) => last.extend_from_slice(text),
            _ if text.is_empty() => {}
            _ => self.parts.push(Part::Text(text.to_vec())),
        }
    }

    /// Appends the text of `group`.
    pub fn push_group(&mut self, group: usize) {
        self.parts.push(Part::Group(group));
    }

    /// Appends a change of case.
    pub fn push_case(&mut self, change: CaseChange) {
        self.parts.push(Part::Case(change));
    }

    /// Whether any group but the whole match is needed.
    pub fn uses_groups(&self) -> bool {
        self.parts
            .iter()
            .any(|part| matches!(part, Part::Group(1..)))
    }
}
