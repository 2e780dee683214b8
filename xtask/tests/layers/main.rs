//! Imports between the modules of a crate go one way.
//!
//! A module may use what its ancestors define. An item that is re-exported counts as an import
//! from the module that defines it, unless the re-export is a glob.

mod imports;
mod orders;

use std::collections::{BTreeMap, VecDeque};
use std::fs;
use std::path::Path;

use imports::{Crate, Import};
use orders::{ORDERS, Order};

/// For each pair of sibling modules, the first import from one to the other.
type Edges<'a> = BTreeMap<(&'a [String], &'a [String]), &'a Import>;

fn edges_between_siblings(imports: &[Import]) -> Edges<'_> {
    let mut edges = Edges::new();
    for import in imports {
        let Import { from, to, .. } = import;
        if let Some(depth) = from.iter().zip(to).position(|(from, to)| from != to) {
            edges
                .entry((&from[..=depth], &to[..=depth]))
                .or_insert(import);
        }
    }
    edges
}

/// The imports of a shortest cycle through `start` that passes only modules which sort after it,
/// so that each cycle is reported once.
fn cycle_from<'a>(start: &'a [String], edges: &Edges<'a>) -> Option<Vec<&'a Import>> {
    let mut seen = Vec::new();
    let mut queue = VecDeque::from([(start, Vec::new())]);
    while let Some((module, route)) = queue.pop_front() {
        for (&(_, to), import) in edges.iter().filter(|((from, _), _)| *from == module) {
            let route = [&route[..], &[*import]].concat();
            if to == start {
                return Some(route);
            }
            if to > start && !seen.contains(&to) {
                seen.push(to);
                queue.push_back((to, route));
            }
        }
    }
    None
}

fn faults(top: &Path, order: &Order) -> Vec<String> {
    let (package, inside) = order.folder.split_once("src").expect("a source folder");
    let parent: Vec<_> = inside.split('/').skip(1).map(String::from).collect();
    let source = Crate::read(&top.join(package).join("src"));
    let edges = edges_between_siblings(&source.imports);
    let describe = |import: &Import| {
        let file = import.file.strip_prefix(top).unwrap().display();
        format!("{file} imports {}", import.written.join("::"))
    };

    let mut faults = Vec::new();
    let modules = source.modules.iter();
    let modules = modules.filter(|module| module.starts_with(&parent) && **module != parent);
    for cycle in modules
        .clone()
        .filter_map(|start| cycle_from(start, &edges))
    {
        let steps: Vec<_> = cycle.into_iter().map(describe).collect();
        faults.push(format!("a cycle: {}", steps.join("; ")));
    }
    if order.layers.is_empty() {
        return faults;
    }

    let mut layer_of = BTreeMap::new();
    for (layer, names) in order.layers.iter().enumerate() {
        for name in *names {
            let module = [&parent[..], &[name.to_string()]].concat();
            if !source.modules.contains(&module) {
                faults.push(format!("{} has no module {name}", order.folder));
            }
            layer_of.insert(module, layer);
        }
    }
    for module in modules.filter(|module| module.len() == parent.len() + 1) {
        if !layer_of.contains_key(module) {
            faults.push(format!("{} is in no layer", module.join("::")));
        }
    }
    for (&(from, to), import) in &edges {
        if layer_of.contains_key(from) && layer_of.get(from) < layer_of.get(to) {
            faults.push(format!("{}, from a later layer", describe(import)));
        }
    }
    faults
}

#[test]
fn imports_go_one_way() {
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let faults: Vec<_> = ORDERS.iter().flat_map(|order| faults(top, order)).collect();
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}

#[test]
fn each_kind_of_fault_is_named() {
    let top = tempfile::tempdir().unwrap();
    fs::create_dir_all(top.path().join("src/high")).unwrap();
    for (file, text) in [
        (
            "lib.rs",
            "mod low; mod high; mod stray; pub use high::a::A;",
        ),
        ("low.rs", "fn f() { crate::A::new(); } // crate::stray"),
        ("stray.rs", "#[cfg(test)] mod tests { use crate::low; }"),
        ("high/mod.rs", "pub mod a; mod b; use b::B as Renamed;"),
        ("high/a.rs", "use super::{Renamed, a::{self}};"),
        ("high/b.rs", "use crate::high::a::*;"),
    ] {
        fs::write(top.path().join("src").join(file), text).unwrap();
    }
    let order = Order {
        folder: "src",
        layers: &[&["low", "gone"], &["high"]],
    };
    assert_eq!(
        faults(top.path(), &order),
        [
            "a cycle: src/high/a.rs imports super::Renamed; src/high/b.rs imports crate::high::a",
            "src has no module gone",
            "stray is in no layer",
            "src/low.rs imports crate::A::new, from a later layer",
        ]
    );
}
