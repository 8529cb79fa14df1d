//! The tools as their users meet them.

mod bench;
mod browser;
mod bundle;
mod folder;
mod generate;
mod parsers;
mod vis;
