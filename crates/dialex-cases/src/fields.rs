//! Typed access to the keys of a JSON object, with errors that name the key.

use std::fmt;
use std::str::FromStr;

use serde::Deserialize;
use serde_json::Value;

/// One line of the case format, parsed.
pub type Object = serde_json::Map<String, Value>;

/// Why a line is not in the case format.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormatError(pub(crate) String);

impl FormatError {
    pub(crate) fn in_key(key: &str, cause: impl fmt::Display) -> Self {
        Self(format!("`{key}`: {cause}"))
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for FormatError {}

type Found<T> = Result<Option<T>, FormatError>;

/// Reads the keys of an object. A key whose value is `null` counts as absent.
#[derive(Clone, Copy)]
pub struct Fields<'a>(pub &'a Object);

impl<'a> Fields<'a> {
    /// What `read` finds under `key`, which must be there.
    pub fn required<T>(
        self,
        key: &str,
        read: impl FnOnce(Self, &str) -> Found<T>,
    ) -> Result<T, FormatError> {
        read(self, key)?.ok_or_else(|| FormatError(format!("`{key}` is missing")))
    }

    /// The value under `key`.
    pub fn get<T: Deserialize<'a>>(self, key: &str) -> Found<T> {
        let value = self.0.get(key).unwrap_or(&Value::Null);
        Option::deserialize(value).map_err(|cause| FormatError::in_key(key, cause))
    }

    /// The object under `key`.
    pub fn object(self, key: &str) -> Found<&'a Object> {
        match self.0.get(key) {
            None | Some(Value::Null) => Ok(None),
            Some(Value::Object(object)) => Ok(Some(object)),
            Some(_) => Err(FormatError::in_key(key, "expected an object")),
        }
    }

    /// The string under `key`, parsed.
    pub fn parsed<T: FromStr<Err: fmt::Display>>(self, key: &str) -> Found<T> {
        let parsed = self.get::<&str>(key)?.map(str::parse).transpose();
        parsed.map_err(|cause| FormatError::in_key(key, cause))
    }

    /// The string under `key`, or the hexadecimal digits under `key_hex`.
    pub fn bytes(self, key: &str) -> Found<Vec<u8>> {
        let hex_key = format!("{key}_hex");
        match (self.get::<&str>(key)?, self.get::<&str>(&hex_key)?) {
            (Some(_), Some(_)) => Err(FormatError(format!(
                "give `{key}` or `{hex_key}`, not both"
            ))),
            (None, Some(digits)) => from_hex(&hex_key, digits).map(Some),
            (text, None) => Ok(text.map(Into::into)),
        }
    }

    /// As [`Fields::bytes`], for a list in which an item may be `null`.
    pub fn byte_list(self, key: &str) -> Found<Vec<Option<Vec<u8>>>> {
        if let Some(texts) = self.get::<Vec<Option<&str>>>(key)? {
            let bytes = texts.into_iter().map(|text| text.map(Into::into));
            return Ok(Some(bytes.collect()));
        }
        let hex_key = format!("{key}_hex");
        let decode = |item: Option<&str>| item.map(|item| from_hex(&hex_key, item)).transpose();
        let list = self.get::<Vec<Option<&str>>>(&hex_key)?;
        list.map(|list| list.into_iter().map(decode).collect())
            .transpose()
    }
}

fn from_hex(key: &str, digits: &str) -> Result<Vec<u8>, FormatError> {
    hex::decode(digits).map_err(|cause| FormatError::in_key(key, cause))
}

/// Writes `bytes` under `key` if they are UTF-8, and otherwise under `key_hex`.
pub fn put_bytes(object: &mut Object, key: &str, bytes: &[u8]) {
    match str::from_utf8(bytes) {
        Ok(text) => object.insert(key.into(), text.into()),
        Err(_) => object.insert(format!("{key}_hex"), hex::encode(bytes).into()),
    };
}

/// As [`put_bytes`], for a list. One item that is not UTF-8 puts all of them in hexadecimal.
pub(crate) fn put_byte_list<'a>(
    object: &mut Object,
    key: &str,
    items: impl Iterator<Item = Option<&'a [u8]>> + Clone,
) {
    let texts = items
        .clone()
        .map(|item| item.map(str::from_utf8).transpose());
    match texts.collect::<Result<Value, _>>() {
        Ok(texts) => object.insert(key.into(), texts),
        Err(_) => {
            let digits = items.map(|item| item.map(hex::encode));
            object.insert(format!("{key}_hex"), digits.collect())
        }
    };
}
