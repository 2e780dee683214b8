//! Reading many files, where those of one folder may use each other's definitions.
//!
//! Each file is first read alone. One that wants a name that its neighbours define is then read
//! again with their definitions, which may let it define more.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::elisp::{Exports, Links};
use crate::{Language, Problem, files, parallel};

/// How many files a definition is followed through.
const MOST_HANDOVERS: usize = 3;

/// One file, with what the others in its folder define.
pub(crate) struct Member<'a> {
    pub file: &'a Path,
    pub language: Language,
    pub contents: Vec<u8>,
    pub imports: Arc<Exports>,
}

/// What `work` makes of each of `files`, on every core. `progress` is called once for each.
pub(crate) fn read_all<R: From<Problem> + Send + Sync>(
    files: &[Result<PathBuf, Problem>],
    progress: impl Fn() + Sync,
    work: impl Fn(Member) -> Result<(R, Links), Problem> + Sync,
) -> Vec<R> {
    let read = |file: &Result<PathBuf, Problem>, imports: Arc<Exports>| {
        let result = file.as_ref().map_err(Clone::clone).and_then(|file| {
            let (language, contents) = files::read(file)?;
            work(Member {
                file,
                language,
                contents,
                imports,
            })
        });
        result.unwrap_or_else(|problem| (problem.into(), Links::default()))
    };
    let mut results = parallel::map(files, |file| {
        let result = read(file, Arc::default());
        progress();
        result
    });
    let folder = |index: usize| files[index].as_ref().ok().and_then(|file| file.parent());
    let mut packages = FxHashMap::<_, Arc<Exports>>::default();
    for _ in 0..MOST_HANDOVERS {
        for (index, (_, links)) in results.iter_mut().enumerate() {
            let package = packages.entry(folder(index)).or_default();
            Arc::make_mut(package).merge(std::mem::take(&mut links.exports));
        }
        let can_learn = |&index: &usize| {
            let (package, (_, links)) = (&packages[&folder(index)], &results[index]);
            links.wanted.iter().any(|name| package.defines(name))
        };
        let again: Vec<_> = (0..files.len()).filter(can_learn).collect();
        let renewed = parallel::map(&again, |&index| {
            read(&files[index], packages[&folder(index)].clone())
        });
        for (index, result) in again.into_iter().zip(renewed) {
            results[index] = result;
        }
    }
    results.into_iter().map(|(result, _)| result).collect()
}
