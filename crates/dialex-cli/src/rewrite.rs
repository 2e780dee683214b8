//! Changing a user's file, so that it is at every moment all old or all new, and nobody gains or
//! loses access to it.

use std::collections::HashSet;
use std::fs::{self, File, Metadata};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};

/// `paths` without those that name a file again, by another spelling or through a symbolic link.
pub fn distinct(paths: &[PathBuf]) -> Vec<&Path> {
    let mut seen = HashSet::new();
    let is_new = |path: &&Path| seen.insert(fs::canonicalize(path).unwrap_or(path.into()));
    paths.iter().map(PathBuf::as_path).filter(is_new).collect()
}

/// The metadata of `path`, unless it is a directory, device or pipe, which a rename would destroy.
pub fn regular_file(path: &Path) -> anyhow::Result<Metadata> {
    let metadata = fs::metadata(path)?;
    ensure!(
        metadata.is_file(),
        "only a regular file can be changed in place"
    );
    Ok(metadata)
}

/// Changes the content of the file at `path`, or the one that it links to, from `old` to `new`.
///
/// A new file beside it takes its owner, group, mode, access list and extended attributes, reaches
/// the disk, and only then takes its name. If any of that fails, or if the file no longer holds
/// `old`, the file is left alone and the error says why.
pub fn rewrite(path: &Path, old: &[u8], new: &[u8]) -> anyhow::Result<()> {
    replace_file(path, old, new).context("the file is unchanged")
}

fn replace_file(name: &Path, old: &[u8], new: &[u8]) -> anyhow::Result<()> {
    let path = fs::canonicalize(name)?;
    let metadata = regular_file(&path)?;
    let directory = path.parent().expect("a file is in a directory");
    // Only its owner can open this file, until it is given the permissions of the old one.
    let successor = tempfile::Builder::new()
        .prefix(".dialex-")
        .tempfile_in(directory)
        .context("cannot make a new file in its directory")?;
    successor.as_file().write_all(new)?;
    access::copy(&File::open(&path)?, successor.as_file())?;
    successor.as_file().sync_all()?;
    ensure!(
        fs::read(&path)? == old,
        "another program has written to it since it was read"
    );
    successor.persist(&path)?;
    // Not every system can sync a directory. Without it, a power cut leaves the old file.
    let _ = File::open(directory).and_then(|directory| directory.sync_all());
    if access::has_other_names(&metadata) {
        let name = name.display();
        crate::report::note(format!(
            "dialex: {name}: warning: its other hard links keep the old content"
        ));
    }
    Ok(())
}

#[cfg(unix)]
mod access {
    use std::collections::BTreeMap;
    use std::ffi::OsString;
    use std::fs::{File, Metadata};
    use std::io::{self, ErrorKind};
    use std::os::unix::fs::{MetadataExt, fchown};

    use anyhow::{Context, ensure};
    use xattr::FileExt;

    /// Linux keeps a file's access list in this attribute.
    const ACCESS_LIST: &str = "system.posix_acl_access";
    /// The kernel's checksums of the content, which would be wrong for the new one.
    const CHECKSUMS: [&str; 2] = ["security.ima", "security.evm"];

    /// The order matters: a change of owner clears set-ID bits and capabilities, and an access
    /// list or a mode may take away the permission to write other attributes.
    pub fn copy(old: &File, new: &File) -> anyhow::Result<()> {
        let (wanted, given) = (old.metadata()?, new.metadata()?);
        let (user, group) = (wanted.uid(), wanted.gid());
        if (user, group) != (given.uid(), given.gid()) {
            fchown(new, Some(user), Some(group))
                .with_context(|| format!("cannot keep its owner and group ({user}:{group})"))?;
        }
        copy_attributes(old, new)?;
        let cannot_keep_mode = || format!("cannot keep its mode ({:o})", wanted.mode() & 0o7777);
        new.set_permissions(wanted.permissions())
            .with_context(cannot_keep_mode)?;
        // The system drops a set-group-ID bit without an error, for a user outside the group.
        ensure!(new.metadata()?.mode() == wanted.mode(), cannot_keep_mode());
        Ok(())
    }

    fn copy_attributes(old: &File, new: &File) -> anyhow::Result<()> {
        let wanted = attributes(old).context("cannot read its extended attributes")?;
        let given = attributes(new)?;
        // A directory's default access list would let in users whom the old file kept out.
        if given.contains_key(&OsString::from(ACCESS_LIST)) {
            new.remove_xattr(ACCESS_LIST)
                .context("cannot drop the access list that its directory hands down")?;
        }
        let (list, others): (Vec<_>, Vec<_>) =
            wanted.iter().partition(|(name, _)| *name == ACCESS_LIST);
        for (name, value) in others {
            if given.get(name) != Some(value) {
                new.set_xattr(name, value)
                    .with_context(|| format!("cannot keep its attribute {}", name.display()))?;
            }
        }
        for (name, value) in list {
            new.set_xattr(name, value)
                .context("cannot keep its access list")?;
        }
        Ok(())
    }

    fn attributes(file: &File) -> io::Result<BTreeMap<OsString, Vec<u8>>> {
        let names = match file.list_xattr() {
            Err(error) if error.kind() == ErrorKind::Unsupported => return Ok(BTreeMap::new()),
            names => names?,
        };
        let mut attributes = BTreeMap::new();
        for name in names.filter(|name| !CHECKSUMS.iter().any(|checksum| name == checksum)) {
            attributes.extend(file.get_xattr(&name)?.map(|value| (name, value)));
        }
        Ok(attributes)
    }

    pub fn has_other_names(metadata: &Metadata) -> bool {
        metadata.nlink() > 1
    }
}

#[cfg(not(unix))]
mod access {
    use std::fs::{File, Metadata};

    pub fn copy(old: &File, new: &File) -> anyhow::Result<()> {
        Ok(new.set_permissions(old.metadata()?.permissions())?)
    }

    pub fn has_other_names(_: &Metadata) -> bool {
        false
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_change_by_another_program_is_not_overwritten() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "theirs").unwrap();
        let error = super::rewrite(file.path(), b"old", b"ours").unwrap_err();
        assert!(format!("{error:#}").contains("another program"));
        assert_eq!(std::fs::read(&file).unwrap(), b"theirs");
    }
}
