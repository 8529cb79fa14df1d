//! Keeps a tool from writing over a file that it reads or a folder that it needs, or writing one
//! file twice.

use crate::{output, writing};
use anyhow::{Result, bail};
use file_id::FileId;
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

/// Identifies a file, whatever path or link leads to it. Unlike the standard library, the crate
/// `file_id` also notices hard links on Windows.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Existing(FileId),
    Future(PathBuf),
}

/// Fails if one of `writes` is also one of `reads`, is another of `writes`, or is a folder on the
/// way to any of them. Call this before any work.
pub fn refuse(reads: &[impl AsRef<Path>], writes: &[impl AsRef<Path>]) -> Result<()> {
    let mut taken = HashMap::new();
    let paths = reads.iter().map(AsRef::as_ref).chain(writes.iter().map(AsRef::as_ref));
    for folder in BTreeSet::from_iter(paths.flat_map(|path| path.ancestors().skip(1))) {
        taken.extend(identity(folder).map(|identity| (identity, (folder, "needs as a folder"))));
    }
    for read in reads.iter().map(AsRef::as_ref) {
        taken.extend(identity(read).map(|identity| (identity, (read, "reads"))));
    }
    for write in writes.iter().map(|name| output::path_of(name.as_ref())) {
        let earlier = identity(write).and_then(|it| taken.insert(it, (write, "also writes")));
        if let Some((other, role)) = earlier {
            bail!(
                "{} would overwrite {}, which this command {role}",
                write.display(),
                other.display()
            );
        }
    }
    Ok(())
}

/// Returns the identity of the file or folder at `path`, which need not exist yet. A device or a
/// pipe has none, because writing to it destroys nothing.
fn identity(path: &Path) -> Option<Identity> {
    let path = if path.exists() { path.into() } else { writing::resolve(path) };
    match path.metadata() {
        Ok(found) if found.is_file() || found.is_dir() => {
            file_id::get_file_id(path).ok().map(Identity::Existing)
        }
        Ok(_) => None,
        Err(_) => Some(Identity::Future(path)),
    }
}
