//! `cargo xtask root`: another Debian release in a folder, for its versions of the tools.
//!
//! Every mount is made in a mount namespace of its own, which ends with the command. Seen from
//! outside, nothing is ever mounted under the folder, so it can be deleted like any other.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, ensure};

use crate::project;

/// Make a Debian 13 system in a folder, or run a command in one; both need the superuser
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Install Debian 13 and the reference tools, or add what an existing root lacks
    Create {
        /// Where the root goes
        folder: PathBuf,
        /// The Debian mirror; by default the one that apt uses here
        #[arg(long, value_name = "URL")]
        mirror: Option<String>,
        /// Add Rust from the backports, with the targets wasm32 and aarch64 (run under QEMU)
        #[arg(long)]
        rust: bool,
    },
    /// Run a command, with the project, `../shared` and cargo's registry visible
    ///
    /// Programs that were built outside run there too. Cargo works offline there, and builds in
    /// `target/root`.
    Run {
        /// The root
        folder: PathBuf,
        /// Make this folder visible too, at the same path
        #[arg(long, value_name = "FOLDER")]
        bind: Vec<PathBuf>,
        /// The command and its arguments
        #[arg(last = true, required = true)]
        command: Vec<String>,
    },
}

const SUITE: &str = "trixie";
const TOOLS: &str = "emacs-nox racket tcl9.0 tcllib cmake make gcc libc6-dev libpcre2-dev \
                     musl-tools gawk python3 nodejs postgresql emacs-el logcheck-database libtool";
const RUST: &str = "rustc cargo libstd-rust-dev-wasm32 libstd-rust-dev:arm64";
const LINKERS: &str = "lld gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user";

/// Takes the root, the working folder, pairs of a folder and its place inside, `--`, and a command.
const ENTER: &str = r#"set -eu
root=$1 here=$2; shift 2
mount -t proc proc "$root/proc"
mount --rbind /dev "$root/dev"
while [ "$1" != -- ]; do
    mkdir -p "$root$2"
    mount --bind "$1" "$root$2"
    shift 2
done
shift
exec chroot "$root" env --chdir="$here" "$@""#;

const CARGO_HOME: &str = "/var/cache/cargo";
const VARIABLES: [(&str, &str); 8] = [
    ("PATH", "/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"),
    ("HOME", "/root"),
    ("LC_ALL", "C.UTF-8"),
    ("CARGO_HOME", CARGO_HOME),
    ("CARGO_NET_OFFLINE", "true"),
    ("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld"),
    (
        "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER",
        "aarch64-linux-gnu-gcc",
    ),
    (
        "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER",
        "qemu-aarch64",
    ),
];

pub fn run(args: Args) -> anyhow::Result<()> {
    match args.action {
        Action::Create {
            folder,
            mirror,
            rust,
        } => create(&folder, mirror, rust),
        Action::Run {
            folder,
            bind,
            command,
        } => {
            let status = Root::open(&folder)?.enter(&bind)?.args(command).status();
            let code = status.context("cannot run `unshare`")?.code();
            std::process::exit(code.unwrap_or(1))
        }
    }
}

fn create(folder: &Path, mirror: Option<String>, rust: bool) -> anyhow::Result<()> {
    let mirror = mirror.map_or_else(mirror_of_apt, Ok)?;
    if Root::open(folder).is_err() {
        let is_empty = fs::read_dir(folder).map_or(true, |mut entries| entries.next().is_none());
        ensure!(is_empty, "{} is neither empty nor a root", folder.display());
        let mut debootstrap = Command::new("unshare");
        debootstrap.args(["--mount", "debootstrap", "--variant=minbase", SUITE]);
        succeed(debootstrap.arg(std::path::absolute(folder)?).arg(&mirror))?;
    }
    let root = Root::open(folder)?;
    root.configure_apt(&mirror)?;
    if rust {
        succeed(
            root.enter(&[])?
                .args(["dpkg", "--add-architecture", "arm64"]),
        )?;
    }
    succeed(root.enter(&[])?.args(["apt-get", "update"]))?;
    root.install(SUITE, TOOLS)?;
    if rust {
        root.install(&format!("{SUITE}-backports"), RUST)?;
        root.install(SUITE, LINKERS)?;
    }
    Ok(())
}

fn mirror_of_apt() -> anyhow::Result<String> {
    const ADVICE: &str = "apt knows no Debian mirror here; give one with --mirror";
    let query = ["indextargets", "--format", "$(REPO_URI)", "Label: Debian"];
    let mirrors = project::run(Command::new("apt-get").args(query)).context(ADVICE)?;
    Ok(mirrors.lines().next().context(ADVICE)?.to_owned())
}

/// A folder that holds a Debian system.
pub struct Root(PathBuf);

impl Root {
    pub fn open(folder: &Path) -> anyhow::Result<Self> {
        // debootstrap removes its own folder when it has finished.
        ensure!(
            folder.join("etc/debian_version").is_file() && !folder.join("debootstrap").exists(),
            "{} holds no Debian system; make one with `cargo xtask root create`",
            folder.display()
        );
        let folder = folder.canonicalize()?;
        ensure!(folder.parent().is_some(), "/ is this machine's own system");
        Ok(Self(folder))
    }

    /// A command that runs its further arguments in the root, where `visible` folders are mounted
    /// as well as the project's.
    pub fn enter(&self, visible: &[PathBuf]) -> anyhow::Result<Command> {
        let project = project::path("").canonicalize()?;
        let shared = project.with_file_name("shared");
        let mut folders = vec![project.clone()];
        folders.extend(shared.is_dir().then_some(shared));
        for folder in visible {
            ensure!(folder.is_dir(), "{} is not a folder", folder.display());
            folders.push(std::path::absolute(folder)?);
        }
        let here = env::current_dir()?;
        let is_here_visible = folders.iter().any(|folder| here.starts_with(folder));

        let mut command = Command::new("unshare");
        command.args(["--mount", "sh", "-c", ENTER, "sh"]);
        command.args([&self.0, if is_here_visible { &here } else { &project }]);
        command.args(folders.iter().flat_map(|folder| [folder, folder]));
        if let Some(registry) = cargo_registry() {
            command.arg(registry).arg(format!("{CARGO_HOME}/registry"));
        }
        command.arg("--").envs(VARIABLES);
        command.env("CARGO_TARGET_DIR", project.join("target/root"));
        // These lead to this machine's toolchain and folders, which the root does not have.
        for variable in ["CARGO", "RUSTUP_TOOLCHAIN", "LD_LIBRARY_PATH", "TMPDIR"] {
            command.env_remove(variable);
        }
        Ok(command)
    }

    fn configure_apt(&self, mirror: &str) -> anyhow::Result<()> {
        let write = |path: &str, text: &str| {
            fs::write(self.0.join(path), text).with_context(|| format!("cannot write {path}"))
        };
        let backports = format!("deb {mirror} {SUITE}-backports main\n");
        write("etc/apt/sources.list.d/backports.list", &backports)?;
        // A mirror that is a snapshot needs the same checks of dates as apt makes here.
        let dates = ["dump", "Acquire::Check-Valid-Until", "Acquire::Check-Date"];
        let settings = project::run(Command::new("apt-config").args(dates));
        write(
            "etc/apt/apt.conf.d/dates.conf",
            &settings.unwrap_or_default(),
        )?;
        // This keeps packages from starting their servers.
        write("usr/sbin/policy-rc.d", "#!/bin/sh\nexit 101\n")?;
        succeed(
            self.enter(&[])?
                .args(["chmod", "+x", "/usr/sbin/policy-rc.d"]),
        )?;
        write("etc/hosts", &fs::read_to_string("/etc/hosts")?)
    }

    fn install(&self, release: &str, packages: &str) -> anyhow::Result<()> {
        let mut apt = self.enter(&[])?;
        apt.env("DEBIAN_FRONTEND", "noninteractive");
        apt.args(["apt-get", "install", "-y", "--no-install-recommends"]);
        succeed(apt.args(["-t", release]).args(packages.split_whitespace()))
    }
}

fn cargo_registry() -> Option<PathBuf> {
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")))?;
    Some(home.join("registry")).filter(|registry| registry.is_dir())
}

/// Runs `command` with its output shown.
pub fn succeed(command: &mut Command) -> anyhow::Result<()> {
    let status = command.status().context("cannot run `unshare`")?;
    let inside = command.get_args().skip_while(|&word| word != "--").nth(1);
    let program = inside.unwrap_or(OsStr::new("debootstrap")).display();
    ensure!(status.success(), "`{program}` failed ({status})");
    Ok(())
}
