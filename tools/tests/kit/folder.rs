//! Runs the tools in a scratch folder.

use crate::form;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use tempfile::TempDir;

pub const INPUT: &str = include_str!("../../../tests/samples/statement.txt");
pub const ANSWER: &str = include_str!("../../../tests/samples/statement.out");

pub struct Folder(TempDir);

impl Folder {
    /// Starts with the statement's sample pair, as `in.txt` and `out.txt`.
    pub fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("in.txt", INPUT);
        folder.write("out.txt", ANSWER);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// Writes a file that may be run. Another process writes it, because a test on another thread
    /// may start a child that inherits the open file, and the system runs no file that is open.
    #[cfg(unix)]
    pub fn write_program(&self, name: &str, contents: &str) {
        self.write(name, "");
        self.write("to-install", contents);
        self.succeeds("install", &["to-install", name]);
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Commits a file in a repository of the folder's own. Returns the commit's first 12 digits.
    pub fn commit(&self, name: &str) -> String {
        self.commit_in(".", name)
    }

    /// Does the same as `commit`, with the repository in the subfolder `place`.
    pub fn commit_in(&self, place: &str, name: &str) -> String {
        let git = |args: &str| {
            self.succeeds("git", &Vec::from_iter(["-C", place].into_iter().chain(args.split(' '))))
        };
        let settings = "-c user.name=test -c user.email=test@example.com -c commit.gpgsign=false";
        git("init -q");
        git(&format!("add {name}"));
        git(&format!("{settings} commit -q --no-verify -m test"));
        git("rev-parse HEAD")[..12].into()
    }

    /// The stdout of a run that must succeed.
    pub fn succeeds(&self, program: impl AsRef<Path>, args: &[&str]) -> String {
        let output = self.run(program, args);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// The stderr of a run that must succeed, without the note that this folder is in no checkout.
    pub fn warnings(&self, program: &str, args: &[&str]) -> String {
        let output = self.run(program, args);
        assert!(output.status.success(), "{output:?}");
        let stderr = String::from_utf8(output.stderr).unwrap();
        stderr.split_inclusive('\n').filter(|line| !line.contains("is in no checkout")).collect()
    }

    /// The stdout and stderr of a run that must fail, and not by a panic.
    pub fn fails(&self, program: &str, args: &[&str]) -> String {
        let output = self.run(program, args);
        assert!(matches!(output.status.code(), Some(1 | 2)), "{output:?}");
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    }

    pub fn run(&self, program: impl AsRef<Path>, args: &[&str]) -> Output {
        self.command(program, args).output().unwrap()
    }

    /// A command that runs in this folder, with `in.txt` as its stdin.
    pub fn command(&self, program: impl AsRef<Path>, args: &[&str]) -> Command {
        let stdin = fs::File::open(self.path("in.txt")).unwrap();
        let mut command = Command::new(program.as_ref());
        command.args(args).current_dir(self.0.path()).stdin(stdin);
        if program.as_ref() == Path::new(crate::bench::BENCH) {
            form::reuse_solver_build(&mut command);
        } else if program.as_ref() == Path::new(crate::bundle::BUNDLE) {
            // Our lock file names versions that are at hand offline.
            self.write("Cargo.lock", include_str!("../../../Cargo.lock"));
            command.env("CARGO_NET_OFFLINE", "true");
            #[cfg(unix)]
            self.share_builds();
        }
        command
    }

    /// Links the folders for `bundle`'s builds to one that all tests share, unless they exist already.
    #[cfg(unix)]
    fn share_builds(&self) {
        use crate::bundle::SHARED_BUILDS;
        fs::create_dir_all(SHARED_BUILDS).unwrap();
        for package in ["target/bundle", "target/bundle/own"].map(|name| self.path(name)) {
            fs::create_dir_all(&package).unwrap();
            _ = std::os::unix::fs::symlink(SHARED_BUILDS, package.join("target"));
        }
    }
}

/// As PowerShell's `>` saves text.
pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{}", text.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect()
}
