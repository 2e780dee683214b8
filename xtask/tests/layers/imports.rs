//! Finds which modules of a crate name which others.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A path from the crate's root, as segments.
pub type ItemPath = Vec<String>;

/// A path that is written in one module and leads to another.
pub struct Import {
    pub file: PathBuf,
    pub from: ItemPath,
    /// The module that defines the item, whichever modules re-export it on the way.
    pub to: ItemPath,
    pub written: ItemPath,
}

/// The modules of a crate and their imports, without test modules.
#[derive(Default)]
pub struct Crate {
    pub modules: BTreeSet<ItemPath>,
    pub imports: Vec<Import>,
    /// What each name that a `use` brings into a module stands for.
    aliases: BTreeMap<ItemPath, ItemPath>,
}

impl Crate {
    pub fn read(src: &Path) -> Self {
        let root = ["lib.rs", "main.rs"].map(|name| src.join(name));
        let root = root.iter().find(|file| file.exists()).expect("a crate");
        let mut this = Self::default();
        this.read_file(src, root, &[]);
        let mut imports = std::mem::take(&mut this.imports);
        for import in &mut imports {
            import.to = this.defining_module(&import.to);
        }
        Self { imports, ..this }
    }

    fn read_file(&mut self, src: &Path, file: &Path, module: &[String]) {
        let tokens = fs::read_to_string(file).unwrap().parse().unwrap();
        self.modules.insert(module.to_vec());
        self.scan(src, file, module, tokens);
    }

    fn scan(&mut self, src: &Path, file: &Path, module: &[String], tokens: TokenStream) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        let mut is_test_only = false;
        while let [token, after @ ..] = rest {
            rest = match (token, after) {
                (TokenTree::Group(group), _) => {
                    is_test_only |= group.to_string().replace(' ', "") == "[cfg(test)]";
                    is_test_only &= group.delimiter() != Delimiter::Brace;
                    self.scan(src, file, module, group.stream());
                    after
                }
                (TokenTree::Ident(word), [name, body, after @ ..]) if word == "mod" => {
                    if !std::mem::take(&mut is_test_only) {
                        let child = [module, &[name.to_string()]].concat();
                        self.read_module(src, file, &child, body);
                    }
                    after
                }
                (TokenTree::Ident(word), _) if word == "use" => {
                    let (paths, after) = read_paths(after, &[]);
                    for (written, name) in paths {
                        let alias = [module, &[name]].concat();
                        self.aliases.insert(alias, absolute(module, &written));
                        self.add(file, module, written);
                    }
                    after
                }
                (TokenTree::Ident(word), _) if word == "crate" || word == "super" => {
                    let (paths, after) = read_paths(rest, &[]);
                    for (written, _) in paths {
                        self.add(file, module, written);
                    }
                    after
                }
                _ => {
                    is_test_only &= token.to_string() != ";";
                    after
                }
            };
        }
    }

    fn read_module(&mut self, src: &Path, file: &Path, module: &[String], body: &TokenTree) {
        if let TokenTree::Group(body) = body {
            self.modules.insert(module.to_vec());
            return self.scan(src, file, module, body.stream());
        }
        let stem = src.join(module.join("/"));
        for file in [stem.with_extension("rs"), stem.join("mod.rs")] {
            if file.exists() {
                self.read_file(src, &file, module);
            }
        }
    }

    fn add(&mut self, file: &Path, module: &[String], written: ItemPath) {
        self.imports.push(Import {
            file: file.into(),
            from: module.to_vec(),
            to: absolute(module, &written),
            written,
        });
    }

    fn defining_module(&self, path: &[String]) -> ItemPath {
        let mut path = path.to_vec();
        let mut followed = BTreeSet::new();
        loop {
            let is_module = |length: &usize| self.modules.contains(&path[..*length]);
            let depth = (1..=path.len()).take_while(is_module).count();
            let target = path.get(..=depth).and_then(|name| self.aliases.get(name));
            match target {
                Some(target) if followed.insert(target) => {
                    path = [target, &path[depth + 1..]].concat();
                }
                _ => return path[..depth].to_vec(),
            }
        }
    }
}

/// Reads one path, or a tree of them as in a `use`. Each comes with the name that it is given.
fn read_paths<'a>(
    mut tokens: &'a [TokenTree],
    prefix: &[String],
) -> (Vec<(ItemPath, String)>, &'a [TokenTree]) {
    let is_colon = |token: &TokenTree| token.to_string() == ":";
    let mut path = prefix.to_vec();
    loop {
        match tokens {
            [TokenTree::Ident(segment), rest @ ..] => {
                if segment != "self" {
                    path.push(segment.to_string());
                }
                match rest {
                    [a, b, rest @ ..] if is_colon(a) && is_colon(b) => tokens = rest,
                    [word, name, rest @ ..] if word.to_string() == "as" => {
                        return (vec![(path, name.to_string())], rest);
                    }
                    _ => {
                        let name = path.last().cloned().unwrap_or_default();
                        return (vec![(path, name)], rest);
                    }
                }
            }
            [TokenTree::Group(list), rest @ ..] => {
                let list: Vec<_> = list.stream().into_iter().collect();
                let trees = list.split(|token| token.to_string() == ",");
                let trees = trees.filter(|tree| !tree.is_empty());
                return (
                    trees.flat_map(|tree| read_paths(tree, &path).0).collect(),
                    rest,
                );
            }
            _ => return (vec![(path, "*".into())], tokens),
        }
    }
}

/// A path into another crate comes out under `module`, where it leads to no other module.
fn absolute(module: &[String], written: &[String]) -> ItemPath {
    let mut path = module.to_vec();
    for segment in written {
        match segment.as_str() {
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            _ => path.push(segment.clone()),
        }
    }
    path
}
