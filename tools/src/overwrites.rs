//! Keeps a tool from writing over a file that it reads, or writing one file twice.

use crate::output::MOST_LINKS;
use anyhow::{Result, bail};
use file_id::FileId;
use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

/// The same under every spelling and link.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Existing(FileId),
    Future(PathBuf),
}

/// To be called before any work.
pub fn refuse(reads: &[impl AsRef<Path>], writes: &[impl AsRef<Path>]) -> Result<()> {
    let mut taken = HashMap::new();
    for read in reads.iter().map(AsRef::as_ref) {
        taken.extend(identity(read).map(|identity| (identity, (read, "reads"))));
    }
    for write in writes.iter().map(AsRef::as_ref) {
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

pub fn are_same(one: &Path, other: &Path) -> bool {
    identity(one).is_some_and(|own| Some(own) == identity(other))
}

/// `None` for a device or a pipe, which loses nothing.
fn identity(path: &Path) -> Option<Identity> {
    let path = if path.exists() { path.into() } else { resolved(path, MOST_LINKS)? };
    match path.metadata() {
        Ok(found) if found.is_file() => file_id::get_file_id(path).ok().map(Identity::Existing),
        Ok(_) => None,
        Err(_) => Some(Identity::Future(path)),
    }
}

/// Where a path will lead once its missing folders are made.
fn resolved(path: &Path, most_links: usize) -> Option<PathBuf> {
    let mut place = PathBuf::new();
    for part in std::path::absolute(path).ok()?.components() {
        if part == Component::ParentDir {
            place.pop();
        } else if let Ok(target) = place.join(part).read_link() {
            place = resolved(&place.join(target), most_links.checked_sub(1)?)?;
        } else {
            place.push(part);
        }
    }
    Some(place)
}
