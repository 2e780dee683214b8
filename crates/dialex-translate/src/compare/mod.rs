//! Decides whether two patterns give the same answers.
