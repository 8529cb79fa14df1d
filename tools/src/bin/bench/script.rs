//! Explains why a program cannot be run although its file exists. Mostly it is a script that was
//! saved badly, such as with CRLF line endings, for which the system's own error message misleads.

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The most bytes of a script's `#!` line that the system reads.
const HEAD: u64 = 256;

/// Returns the first bytes of a file, by which the system decides how to run it.
pub fn head(path: &Path) -> Option<Vec<u8>> {
    let mut head = Vec::new();
    File::open(path).ok()?.take(HEAD).read_to_end(&mut head).ok()?;
    Some(head)
}

/// Returns the reason why `program` cannot be run. Returns `None` if no fault is found, or if the
/// system's own error message would be clear enough.
pub fn fault(program: &str) -> Option<String> {
    let executable = which::which(program).ok();
    if executable.is_none() && Path::new(program).is_dir() {
        let cause = "it is a folder, but no checkout: `vis` scores an answer, and --inputs takes a \
                     folder of inputs";
        return Some(cause.into());
    }
    let head = head(&executable.filter(|_| cfg!(unix))?)?;
    let line = String::from_utf8_lossy(head.split(|&byte| byte == b'\n').next()?);
    if tools::judge::encoding_fault(&head).is_some() {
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
