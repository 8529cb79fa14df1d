//! `--best`: a folder that holds the best answer known for each input. Its format is in
//! `tools/docs/stored-formats.md`.
//!
//! `store` reads and replaces the folder's files, `lock` lets benches take turns at that, and
//! `standings` writes the part of the report that judges solvers by the stored answers.

mod lock;
mod standings;
mod store;

pub use standings::Standings;
pub use store::Store;
