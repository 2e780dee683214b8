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

#[test]
fn an_anchor_that_a_carriage_return_or_a_mark_defeats_gets_a_warning() {
    let warning = |args: &str, input: &[u8]| {
        let args: Vec<_> = ["replace", "-d"]
            .into_iter()
            .chain(args.split(' '))
            .collect();
        Folder::with(&[]).dialex(&args, input).stderr
    };
    let crlf = b"x\r\na_\r\n";
    for args in ["emacs _$ y", "ere --newline _+$ y", "pcre _$ y"] {
        assert!(
            warning(args, crlf).contains("line 2 would match but for the carriage return"),
            "{args}"
        );
    }
    for args in [
        "emacs --lines _$ y",
        "emacs ^a y",
        "emacs .*$ y",
        r"pcre (?m)_\r?$ y",
        "ere _$ y",
        "emacs z$ y",
    ] {
        assert_eq!(warning(args, crlf), "", "{args}");
    }
    let marked = b"\xEF\xBB\xBFa\n";
    for args in ["ere --bytes ^a y", "ere --bytes --lines ^a y"] {
        assert!(
            warning(args, marked).contains("line 1 would match but for a byte-order mark"),
            "{args}"
        );
    }
    assert_eq!(warning("ere ^a y", marked), "");
    assert_eq!(warning("ere --bytes ^.*a y", marked), "");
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

    const DOUBLE: [&str; 6] = ["replace", "-d", "ere", "--in-place", "a", "aa"];

    #[test]
    fn a_file_that_is_named_twice_is_changed_once() {
        let folder = Folder::with(&[("file", b"a")]);
        symlink("file", folder.0.path().join("link")).unwrap();
        let outcome = folder.dialex(&[&DOUBLE[..], &["file", "./file", "link"]].concat(), b"");
        assert_eq!(
            (outcome.status, folder.read("file")),
            (Some(0), b"aa".into())
        );
    }

    /// The attribute in which Linux keeps `u::rw,u:65534:rw,g::-,m::rw,o::-`.
    #[cfg(target_os = "linux")]
    fn access_list() -> Vec<u8> {
        let entries = [
            (1, 6, u32::MAX),
            (2, 6, 65534),
            (4, 0, u32::MAX),
            (16, 6, u32::MAX),
            (32, 0, u32::MAX),
        ];
        let entries = entries.map(|(tag, rights, id): (u32, u32, u32)| [tag | rights << 16, id]);
        [2].into_iter()
            .chain(entries.concat())
            .flat_map(u32::to_le_bytes)
            .collect()
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn access_lists_and_attributes_are_kept_and_none_is_inherited() {
        const LIST: &str = "system.posix_acl_access";
        let folder = Folder::with(&[("listed", b"a"), ("plain", b"a")]);
        let path = |name| folder.0.path().join(name);
        let prepared = xattr::set(path("listed"), LIST, &access_list())
            .and_then(|()| xattr::set(path("listed"), "user.note", b"kept"))
            .and_then(|()| xattr::set(path(""), "system.posix_acl_default", &access_list()));
        if let Err(error) = prepared {
            return eprintln!(
                "skipped: this file system has no access lists or attributes: {error}"
            );
        }
        let outcome = folder.dialex(&[&DOUBLE[..], &["listed", "plain"]].concat(), b"");
        assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
        assert_eq!([folder.read("listed"), folder.read("plain")], [b"aa"; 2]);
        let attribute = |file, name| xattr::get(path(file), name).unwrap();
        assert_eq!(attribute("listed", LIST), Some(access_list()));
        assert_eq!(attribute("listed", "user.note"), Some(b"kept".into()));
        assert_eq!(attribute("plain", LIST), None);
    }

    #[test]
    fn a_file_whose_owner_cannot_be_kept_is_left_alone() {
        use std::os::unix::process::CommandExt;

        let folder = Folder::with(&[("file", b"a")]);
        let path = |name| folder.0.path().join(name);
        if fs::metadata(path("file")).unwrap().uid() != 0 {
            return eprintln!("skipped: only root can run the command as another user");
        }
        fs::set_permissions(path(""), Permissions::from_mode(0o777)).unwrap();
        fs::set_permissions(path("file"), Permissions::from_mode(0o6777)).unwrap();
        // The other user may have no way to the build directory.
        assert!(
            Command::new("cp")
                .arg(DIALEX)
                .arg(path("dialex"))
                .status()
                .unwrap()
                .success()
        );
        let mut command = Command::new(path("dialex"));
        let outcome = folder.run(command.args(DOUBLE).arg("file").uid(65534).gid(65534), b"");
        assert_eq!(
            (outcome.status, folder.read("file")),
            (Some(2), b"a".into())
        );
        assert!(
            outcome.stderr.contains("cannot keep its owner"),
            "{}",
            outcome.stderr
        );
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

#[test]
fn an_anchor_that_misses_a_line_brings_a_hint() {
    let hint = |args: &[&str], input: &str| {
        let args = [&["replace", "-d"], args, &["X"]].concat();
        Folder::with(&[]).dialex(&args, input.as_bytes()).stderr
    };
    assert!(hint(&["sed", "o$"], "foo\n").contains("line 1 would match as a text of its own"));
    assert!(hint(&["ere", "o$"], "foo\n").contains("--lines"));
    assert!(hint(&["awk", "^f"], "foo\nfoo\n").contains("line 2"));
    assert_eq!(hint(&["sed", "--lines", "o$"], "foo\n"), "");
    assert_eq!(hint(&["sed", "--newline", "o$"], "foo\nfoo\n"), "");
    assert_eq!(hint(&["ere", "^f"], "foo\nfoo\n"), "");
}
