//! A file that the solver writes besides its answer. It must not take the place of another.

use std::fs::File;
use std::path::Path;

/// With no `input`, that is stdin.
pub fn create(path: &Path, input: Option<&Path>) -> Result<File, String> {
    let input = input.unwrap_or(Path::new("/dev/stdin"));
    for (other, role) in [(input, "input"), (Path::new("/dev/stdout"), "answer")] {
        if path.is_file() && identity(path).is_some_and(|own| Some(own) == identity(other)) {
            return Err(format!("{path:?} would overwrite the {role}, {other:?}"));
        }
    }
    File::create(path).map_err(|error| format!("cannot write {path:?}: {error}"))
}

/// The same under every spelling and link.
#[cfg(unix)]
fn identity(path: &Path) -> Option<impl Eq> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().map(|file| (file.dev(), file.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<impl Eq> {
    path.canonicalize().ok()
}
