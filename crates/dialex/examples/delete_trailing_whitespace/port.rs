//! Emacs's `delete-trailing-whitespace`, written from its documentation and its behaviour.

use dialex::emacs::{Buffer, Context, Error, InsertionType, OnFailure};

/// Deletes the whitespace that ends each line between `start` and `end`. With no `end`, it also
/// deletes the empty lines that end the text. A form feed is not whitespace here.
pub fn delete_trailing_whitespace(
    emacs: &Context,
    buffer: &mut Buffer,
    start: Option<usize>,
    end: Option<usize>,
) -> Result<(), Error> {
    let mut table = emacs.syntax_table();
    table.modify_syntax_entry('\x0C', "_")?;
    table.modify_syntax_entry('\n', "_")?;
    let emacs = emacs.with_syntax_table(&table);

    buffer.save_excursion(|buffer| {
        let limit = buffer.copy_marker(end.unwrap_or(buffer.point_max()), InsertionType::Stay);
        buffer.goto_char(start.unwrap_or(buffer.point_min()));
        while let Some(found) =
            emacs.re_search_forward(buffer, r"\s-$", Some(limit.position()), OnFailure::Stay, 1)?
        {
            emacs.skip_syntax_backward(buffer, "-", Some(buffer.line_beginning_position(1)))?;
            buffer.delete_region(buffer.point(), found.end())?;
        }

        buffer.goto_char(buffer.point_max());
        let is_at_true_end = buffer.point() == buffer.buffer_size() + 1;
        if end.is_none() && is_at_true_end && emacs.skip_chars_backward(buffer, "\n", None)? < -1 {
            buffer.delete_region(buffer.point() + 1, buffer.point_max())?;
        }
        Ok(())
    })
}
