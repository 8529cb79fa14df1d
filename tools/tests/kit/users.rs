//! Running a tool as a user whom permissions bind, whether or not the tests run as root.

use crate::folder::Folder;
use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::Output;

const NOBODY: u32 = 65534;

/// Returns the flags with which `unshare` lets this user mount a folder that only its command sees.
pub fn namespace_flags() -> &'static str {
    if nix::unistd::geteuid().is_root() { "-m" } else { "-rm" }
}

impl Folder {
    pub fn set_mode(&self, name: &str, mode: u32) {
        fs::set_permissions(self.path(name), Permissions::from_mode(mode)).unwrap();
    }

    /// Runs a tool while the named files have the given modes, and all others are open to everyone.
    /// Root may read and write anything, so under root the tool runs as the user `nobody`.
    pub fn run_with_modes(&self, modes: &[(&str, u32)], tool: &str, args: &[&str]) -> Output {
        // Another user may be unable to reach the build's folder.
        self.succeeds("cp", &[tool, "tool"]);
        self.succeeds("chmod", &["-R", "a+rwX", "."]);
        modes.iter().for_each(|&(name, mode)| self.set_mode(name, mode));
        let mut command = self.command(self.path("tool"), args);
        if nix::unistd::geteuid().is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        let output = command.output().unwrap();
        modes.iter().rev().for_each(|&(name, mode)| self.set_mode(name, mode | 0o700));
        output
    }
}
