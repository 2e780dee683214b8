//! What the printers of all dialects share.
