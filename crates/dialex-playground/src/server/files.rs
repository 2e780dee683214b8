//! The files of the page.

macro_rules! embedded {
    ($($name:literal,)*) => { &[$(($name, include_str!(concat!("../../page/", $name))),)*] };
}

/// The name and content of each file.
pub const FILES: &[(&str, &str)] = embedded![
    "index.html",
    "icon.svg",
    "style.css",
    "diagram.css",
    "main.js",
    "backend.js",
    "controls.js",
    "dom.js",
    "editor.js",
    "state.js",
    "text.js",
    "transport.js",
    "panels/dialects.js",
    "panels/explain.js",
    "panels/matches.js",
    "panels/pattern.js",
    "panels/replace.js",
    "panels/translate.js",
];
