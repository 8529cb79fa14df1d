//! The file of a command's program: when it has changed, and why it would not run although it is
//! there. The system's own words for those faults mislead.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The system reads no more of a `#!` line.
const HEAD: u64 = 256;

pub fn time_of_change(program: &str) -> Option<SystemTime> {
    find(program)?.metadata().ok()?.modified().ok()
}

pub fn fault(program: &str) -> Option<String> {
    if Path::new(program).is_dir() && (program.contains('/') || find(program).is_none()) {
        let cause = "it is a folder, and a solver is a command or a saved run: `vis` scores an answer, \
                     and --inputs takes a folder of inputs";
        return Some(cause.into());
    }
    let mut head = Vec::new();
    File::open(find(program).filter(|path| is_executable(path))?)
        .ok()?
        .take(HEAD)
        .read_to_end(&mut head)
        .ok()?;
    let line = String::from_utf8_lossy(head.split(|&byte| byte == b'\n').next()?);
    let marks: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
    if marks.iter().any(|mark| head.starts_with(mark)) {
        return Some("it starts with a byte-order mark: save it as plain UTF-8".into());
    }
    let Some(command) = line.strip_prefix("#!") else {
        let cause = "it is a text with no #! line: add one, or put its interpreter before it";
        return (!head.contains(&0)).then(|| cause.into());
    };
    if line.ends_with('\r') {
        return Some("its #! line ends in CRLF: save it with LF line endings".into());
    }
    let interpreter = command.split_whitespace().next().unwrap_or_default();
    (!Path::new(interpreter).exists())
        .then(|| format!("its #! line names {interpreter:?}, which is not there"))
}

/// For any other file, the system's "Permission denied" is the first thing to mend.
#[cfg(unix)]
fn is_executable(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|file| file.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_executable(_: &Path) -> bool {
    false
}

fn find(program: &str) -> Option<PathBuf> {
    if program.contains(std::path::is_separator) {
        return Some(program.into());
    }
    let folders = std::env::var_os("PATH")?;
    std::env::split_paths(&folders).map(|folder| folder.join(program)).find(|path| path.is_file())
}
