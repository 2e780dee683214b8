//! A line of a case file.

use serde_json::Value;

use crate::{Answer, Fields, FormatError, Object, Request};

/// A request with the answer that it should get.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// What is asked.
    pub request: Request,
    /// What should be answered.
    pub expect: Answer,
}

impl Case {
    /// Reads a line of a case file.
    pub fn from_json(object: &Object) -> Result<Self, FormatError> {
        Ok(Self {
            request: Request::from_json(object)?,
            expect: Answer::from_json(Fields(object).required("expect", Fields::object)?)?,
        })
    }

    /// Whether `answer` is the expected one.
    pub fn accepts(&self, answer: &Answer) -> bool {
        self.expect.agrees_with(answer, &self.request.text)
    }

    /// The case as a line of a case file.
    pub fn to_json(&self) -> Object {
        let mut object = self.request.to_json();
        object.insert("expect".into(), Value::Object(self.expect.to_json()));
        object
    }
}
