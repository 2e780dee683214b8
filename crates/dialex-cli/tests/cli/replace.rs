use crate::Folder;

fn replaced(args: &[&str], input: &[u8]) -> Vec<u8> {
    let outcome = Folder::with(&[]).dialex(&[&["replace"], args].concat(), input);
    assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    outcome.stdout
}

#[test]
fn templates_and_empty_matches_follow_the_dialect() {
    assert_eq!(replaced(&["-d", "ere", "x*", "-"], b"axb"), b"-a-b-");
    assert_eq!(replaced(&["-d", "racket", "x*", "-"], b"axb"), b"-a--b-");
    assert_eq!(
        replaced(&["-d", "emacs", "-i", "cat", r"\&s"], b"CAT"),
        b"CATS"
    );
    assert_eq!(
        replaced(
            &["-d", "emacs", "-i", "--fixed-case", "cat", r"\&s"],
            b"CAT"
        ),
        b"CATs"
    );
}

#[test]
fn lines_are_texts_of_their_own_and_keep_their_ends() {
    let input = b"aa\r\n\naa\naa";
    assert_eq!(
        replaced(&["-d", "bre", "a$", "b"], input),
        b"aa\r\n\naa\nab"
    );
    assert_eq!(
        replaced(&["-d", "bre", "--lines", "a$", "b"], input),
        b"ab\r\n\nab\nab"
    );
    assert_eq!(
        replaced(&["-d", "bre", "--lines", "--first", "a", "b"], input),
        b"ba\r\n\nba\nba"
    );
}

#[test]
fn every_byte_outside_the_matches_is_kept() {
    for dialect in ["emacs", "racket", "ere", "tcl", "spencer", "rust"] {
        let output = replaced(
            &["-d", dialect, "old", "new"],
            b"\xEF\xBB\xBFold\r\n\0\xFF\xC3old",
        );
        assert_eq!(output, b"\xEF\xBB\xBFnew\r\n\0\xFF\xC3new", "{dialect}");
    }
    assert_eq!(
        replaced(&["-d", "ere", "^a", "b"], b"\xEF\xBB\xBFa"),
        b"\xEF\xBB\xBFb"
    );
}

#[test]
fn a_bad_file_is_named_and_the_others_are_still_changed() {
    let utf16 = b"\xFF\xFEa\0";
    let folder = Folder::with(&[("wide", utf16), ("plain", b"a")]);
    let args = [
        "replace",
        "-d",
        "ere",
        "--in-place",
        "a",
        "b",
        "wide",
        "absent",
        ".",
        "plain",
    ];
    let outcome = folder.dialex(&args, b"");
    assert_eq!(outcome.status, Some(2));
    for cause in ["wide: line 1", "UTF-16", "absent: ", "regular file"] {
        assert!(outcome.stderr.contains(cause), "{}", outcome.stderr);
    }
    assert_eq!(
        (folder.read("wide"), folder.read("plain")),
        (utf16.into(), b"b".into())
    );
}

#[test]
fn a_bad_template_changes_nothing() {
    let folder = Folder::with(&[("file", b"a")]);
    let outcome = folder.dialex(
        &["replace", "-d", "emacs", "--in-place", "a", r"x\q", "file"],
        b"",
    );
    assert_eq!(outcome.status, Some(2));
    assert!(
        outcome.stderr.contains("in the template"),
        "{}",
        outcome.stderr
    );
    assert_eq!(folder.read("file"), b"a");
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
    use std::process::Command;

    use crate::{DIALEX, Folder};

    #[test]
    fn in_place_keeps_the_mode_and_links_and_leaves_unmatched_files_alone() {
        let folder = Folder::with(&[("file", b"old"), ("other", b"text")]);
        let path = |name| folder.0.path().join(name);
        fs::set_permissions(path("file"), Permissions::from_mode(0o751)).unwrap();
        symlink("file", path("link")).unwrap();
        let other = fs::metadata(path("other")).unwrap().ino();

        let outcome = folder.dialex(
            &[
                "replace",
                "-d",
                "tcl",
                "--in-place",
                "old",
                "new",
                "link",
                "other",
            ],
            b"",
        );
        assert_eq!((outcome.status, outcome.text()), (Some(0), ""));
        assert_eq!(folder.read("file"), b"new");
        assert_eq!(fs::metadata(path("file")).unwrap().mode() & 0o7777, 0o751);
        assert!(path("link").is_symlink());
        assert_eq!(fs::metadata(path("other")).unwrap().ino(), other);
        assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 3);
    }

    /// Past the limit on a file's size, a write fails as on a full disk if the signal is ignored,
    /// and otherwise the process is killed in the middle of it.
    #[test]
    fn a_failed_or_interrupted_write_loses_nothing() {
        for (trap, status) in [("trap '' XFSZ;", Some(2)), ("", None)] {
            let old = b"a".repeat(5000);
            let folder = Folder::with(&[("file", &old)]);
            let script = format!(
                r#"{trap} ulimit -c 0; ulimit -f 1; exec "$0" replace -d ere --in-place a b file"#
            );
            let outcome = folder.run(Command::new("sh").args(["-c", &script, DIALEX]), b"");
            assert_eq!(outcome.status, status, "{}", outcome.stderr);
            assert_eq!(folder.read("file"), old);
            if status.is_some() {
                assert!(
                    outcome.stderr.contains("the file is unchanged"),
                    "{}",
                    outcome.stderr
                );
                assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 1);
            }
        }
    }
}
