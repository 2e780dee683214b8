//! `rx` and `regexp-opt`.
