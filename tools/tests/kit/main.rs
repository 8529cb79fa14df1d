//! The tools as their users meet them.

mod bench;
mod browser;
mod bundle;
mod folder;
mod generate;
#[cfg(unix)]
mod hardships;
mod parsers;
mod viewer;
mod vis;
