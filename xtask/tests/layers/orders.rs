//! The crates whose imports are held to one direction.

/// A folder of sources, and the order of the modules directly in it.
pub struct Order {
    /// A crate's `src`, or a module's folder under one.
    pub folder: &'static str,
    /// The lowest layer first. A module may import from its own layer and from those before it.
    /// With no layers, only cycles are forbidden.
    pub layers: &'static [&'static [&'static str]],
}

/// Under each folder, at every depth, sibling modules may not import each other in a cycle.
pub const ORDERS: &[Order] = &[
    Order {
        folder: "crates/dialex-c/src",
        layers: &[
            &["boundary", "locale"],
            &["posix", "spencer", "general"],
            &["preload"],
        ],
    },
    Order {
        folder: "crates/dialex-core/src",
        layers: &[
            &["index", "input", "text", "bytes", "budget"],
            &["analysis", "rewrite"],
            &["tables", "program", "automata"],
            &["backtrack"],
            &["order", "divide", "prefilter"],
            &["strategy", "search"],
            &["matcher", "set_filter", "stream", "plain"],
        ],
    },
    Order {
        folder: "crates/dialex-print/src",
        layers: &[],
    },
    Order {
        folder: "crates/dialex-translate/src",
        layers: &[
            &["assume", "context", "failure", "literal", "stack"],
            &["effort", "selection"],
            &["compare", "lower"],
            &["draft", "explain"],
            &["search"],
            &[
                "idiomatic",
                "conjunction",
                "template",
                "versions",
                "whole_texts",
            ],
        ],
    },
    Order {
        folder: "crates/dialex-translate/src/compare",
        layers: &[
            &["outcome", "budget", "interner"],
            &["guard", "words", "term"],
            &[
                "one_pass",
                "normalize",
                "alphabet",
                "scripts",
                "utf8",
                "texts",
            ],
            &["nfa", "closure", "transducer"],
            &["product", "witness"],
        ],
    },
    Order {
        folder: "xtask/src",
        layers: &[],
    },
];
