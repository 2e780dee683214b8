//! The library as C programs meet it: installed with `make`, and found with `pkg-config`.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use serde_json::{Value, json};
use tempfile::TempDir;

const CRATE: &str = env!("CARGO_MANIFEST_DIR");
const SHARED: &str = "$(pkg-config --cflags --libs dialex)";
const VALGRIND: &str = "valgrind --quiet --error-exitcode=99 --leak-check=full";

/// A scratch folder that the library is installed in.
struct Prefix(TempDir);

impl Prefix {
    fn new() -> Self {
        let prefix = Self(TempDir::new().unwrap());
        prefix.run(r#"make -C "$CRATE" install PREFIX="$PWD" BUILD="$BUILD""#);
        prefix
    }

    fn shell(&self, script: &str) -> Output {
        let lib = self.0.path().join("lib");
        Command::new("bash")
            .args(["-ec", script])
            .current_dir(&self.0)
            .env("CRATE", CRATE)
            .env("BUILD", env::current_exe().unwrap().parent().unwrap())
            .env("PKG_CONFIG_PATH", lib.join("pkgconfig"))
            .env("LD_LIBRARY_PATH", lib)
            .output()
            .unwrap()
    }

    fn run(&self, script: &str) -> String {
        let output = self.shell(script);
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{script}\n{complaint}");
        String::from_utf8(output.stdout).unwrap()
    }

    fn compile(&self, name: &str, options: &str) -> &Self {
        self.run(&format!(
            r#"cc -Wall -Wextra -Werror -g -pthread "$CRATE/tests/programs/{name}.c" {options} -o {name}"#
        ));
        self
    }
}

#[test]
#[ignore = "needs a C toolchain and valgrind"]
fn each_interface_works_and_is_clean_under_valgrind() {
    let prefix = Prefix::new();
    for name in ["posix", "general", "spencer"] {
        prefix.compile(name, &format!("-DOWN_HANDLER {SHARED}"));
        prefix.run(&format!("{VALGRIND} ./{name}"));
    }
}

#[test]
#[ignore = "needs a C toolchain"]
fn spencers_default_handler_ends_a_statically_linked_program() {
    let prefix = Prefix::new();
    let options = "$(pkg-config --cflags --libs --static dialex) -Wl,--gc-sections";
    prefix.run("rm lib/*.so*");
    let output = prefix.compile("spencer", options).shell("./spencer");
    assert_eq!(output.stderr, b"regexp(3): *+ operand could be empty\n");
    assert_eq!(output.status.code(), Some(1));
}

#[test]
#[ignore = "needs a C toolchain"]
fn the_headers_are_c89_and_cpp() {
    let prefix = Prefix::new();
    for compiler in ["cc -std=c89 -x c", "c++ -x c++"] {
        for header in ["dialex/regex.h", "dialex/regexp.h"] {
            let options = "-pedantic -Wall -Werror -fsyntax-only -Iinclude";
            prefix.run(&format!("{compiler} {options} include/{header}"));
        }
    }
}

fn case_line(case: &Value) -> String {
    let has = |flag: &str| {
        let flags = case["flags"].as_array();
        i32::from(flags.is_some_and(|flags| flags.contains(&flag.into())))
    };
    let hex = |key: &str| match case[key].as_str() {
        Some(text) => hex::encode(text),
        None => case[format!("{key}_hex")].as_str().unwrap().into(),
    };
    let is_extended = case["dialect"].as_str().unwrap().ends_with("ere");
    let cflags = i32::from(is_extended) + 2 * has("icase") + 4 * has("newline");
    let eflags = has("notbol") + 2 * has("noteol");
    let locale = if has("bytes") == 1 { "C" } else { "C.UTF-8" };
    let (pattern, text) = (hex("pattern"), hex("text"));
    format!("{locale} {cflags} {eflags} x{pattern} x{text}\n")
}

fn agrees(expect: &Value, answer: &str) -> bool {
    let Ok(mut groups) = serde_json::from_str::<Value>(answer) else {
        return expect.get("error").is_some();
    };
    let mut expect = expect.clone();
    let lists = [expect.get_mut("groups"), Some(&mut groups)];
    for list in lists.into_iter().flatten().filter_map(Value::as_array_mut) {
        while list.pop_if(|group| group.is_null()).is_some() {}
    }
    expect == json!({"groups": groups}) || expect == json!({"span": groups[0]})
}

fn suites() -> PathBuf {
    Path::new(CRATE).join("../../../shared/suites")
}

/// With `VALGRIND` set, the suites run under valgrind, which is slow.
#[test]
#[ignore = "needs a C toolchain and ../shared/suites"]
fn the_published_posix_suites_pass() {
    let mut cases: Vec<Value> = Vec::new();
    for suite in ["att", "kuklewicz", "rxspencer"] {
        let lines = fs::read_to_string(suites().join(format!("posix-{suite}.jsonl"))).unwrap();
        cases.extend(lines.lines().map(|line| line.parse::<Value>().unwrap()));
    }
    let prefix = Prefix::new();
    let input: String = cases.iter().map(case_line).collect();
    fs::write(prefix.0.path().join("cases"), input).unwrap();
    let checker = env::var_os("VALGRIND").map_or("", |_| VALGRIND);
    let answers = prefix
        .compile("suite", SHARED)
        .run(&format!("{checker} ./suite < cases"));

    assert_eq!(answers.lines().count(), cases.len());
    let wrong: Vec<_> = (cases.iter().zip(answers.lines()))
        .filter(|(case, answer)| !agrees(&case["expect"], answer))
        .map(|(case, answer)| format!("{case} gives {answer}"))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[cfg(feature = "preload")]
mod preloaded {
    use super::{Prefix, VALGRIND};

    const PRELOAD: &str = r#"export LD_PRELOAD="$PWD/lib/libdialex_c.so""#;

    #[test]
    #[ignore = "needs a C toolchain and valgrind"]
    fn programs_for_glibc_work_and_are_clean_under_valgrind() {
        let prefix = Prefix::new();
        for name in ["posix", "mixed"] {
            prefix.compile(name, "-DPRELOADED");
            prefix.run(&format!("{PRELOAD}; {VALGRIND} ./{name}"));
        }
    }

    #[test]
    #[ignore = "needs make and the sources of locales"]
    fn equivalence_classes_follow_the_locale_as_in_glibc() {
        let script = r#"
            for locale in C.UTF-8 en_US.UTF-8; do
                LOCPATH=$PWD LC_ALL=$locale bash -c '[[ eEéÉf =~ [[=e=]]+ ]]; echo $BASH_REMATCH'
            done"#;
        let prefix = Prefix::new();
        prefix.run("localedef -i en_US -f UTF-8 ./en_US.UTF-8");
        assert_eq!(prefix.run(script), "e\neEéÉ\n");
        assert_eq!(prefix.run(&format!("{PRELOAD}{script}")), "e\neEéÉ\n");
    }

    #[test]
    #[ignore = "needs make and git"]
    fn bash_git_and_sed_work() {
        let script = r#"
            bash -c '[[ abcd =~ (a|ab)(c|bcd)(d*) ]]; echo "${BASH_REMATCH[@]}"'
            export GIT_CONFIG_GLOBAL=/dev/null
            git init -q repository; cd repository
            for word in colour shape; do
                echo "a $word" >> file; git add file
                git -c user.name=test -c user.email=test@example.org commit -qm "add $word"
            done
            git grep -hoE 'colou?r|sh.pe'
            git log --format=%s -G 'sha?pe$'
            sed -E 's/a (c)/\1/;q' file"#;
        let printed = Prefix::new().run(&format!("{PRELOAD}{script}"));
        assert_eq!(printed, "abcd ab c d\ncolour\nshape\nadd shape\ncolour\n");
    }
}
