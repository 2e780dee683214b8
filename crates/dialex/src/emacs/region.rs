//! Replacing every match in a region.

use super::compiled::Sought;
use super::search::Direction;
use super::text::{self, LispString};
use super::{Buffer, Context, Error, ReplaceOptions, StorageMut};

/// Replacing in a region.
impl Context {
    /// `replace-regexp-in-region`: replaces every match from `start`, or point, to `end`, or the
    /// end of the accessible portion, and returns how many there were.
    ///
    /// Case is neither ignored nor converted, and point stays with its text. After an empty match,
    /// on which Emacs would never end, the search goes on one character further.
    pub fn replace_regexp_in_region(
        &self,
        buffer: &mut Buffer<impl StorageMut>,
        regexp: impl LispString,
        replacement: impl LispString,
        start: Option<usize>,
        end: Option<usize>,
    ) -> Result<usize, Error> {
        let replacement = text::bytes(&replacement);
        self.replace_in_region(buffer, &regexp, Sought::Regexp, replacement, (start, end))
    }

    /// `replace-string-in-region`: as [`Context::replace_regexp_in_region`], with both strings
    /// taken literally.
    pub fn replace_string_in_region(
        &self,
        buffer: &mut Buffer<impl StorageMut>,
        string: impl LispString,
        replacement: impl LispString,
        start: Option<usize>,
        end: Option<usize>,
    ) -> Result<usize, Error> {
        let replacement = text::bytes(&replacement);
        self.replace_in_region(buffer, &string, Sought::String, replacement, (start, end))
    }

    fn replace_in_region(
        &self,
        buffer: &mut Buffer<impl StorageMut>,
        source: &impl LispString,
        sought: Sought,
        replacement: &[u8],
        (start, end): (Option<usize>, Option<usize>),
    ) -> Result<usize, Error> {
        let start = start.unwrap_or(buffer.point());
        let end = end.unwrap_or(buffer.point_max());
        if start < buffer.point_min() {
            return Err(Error::InvalidArgument(
                "Start before start of buffer".into(),
            ));
        }
        if end > buffer.point_max() {
            return Err(Error::InvalidArgument("End after end of buffer".into()));
        }
        if end < start.min(buffer.point_max()) {
            return Err(Error::InvalidBound);
        }
        let exact = self.with_case_fold_search(false);
        let compiled = exact.compile(source, sought, buffer.unit)?;
        let options = ReplaceOptions::new().fixedcase(true);
        let options = options.literal(sought == Sought::String);
        let tail = buffer.max.bytes - buffer.at_position(end).bytes;
        let (mut saved_point, mut count) = (buffer.point(), 0);
        buffer.goto_char(start);
        let mut replace_all = || {
            while buffer.point.bytes <= buffer.max.bytes - tail {
                let (from, bound) = (buffer.point.bytes, buffer.max.bytes - tail);
                let Some(found) = buffer.find(&compiled, from, bound, Direction::Forward)? else {
                    break;
                };
                let edit = self.edit(buffer, &found, replacement, options)?;
                saved_point = edit.moved(saved_point);
                count += 1;
                if found.whole().is_empty() {
                    if buffer.point == buffer.max {
                        break;
                    }
                    buffer.goto_char(buffer.point() + 1);
                }
            }
            Ok(count)
        };
        let outcome = replace_all();
        buffer.goto_char(saved_point);
        outcome
    }
}
