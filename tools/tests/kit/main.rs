//! The tools as their users meet them.

mod bench;
#[cfg(unix)]
mod best;
#[cfg(unix)]
mod best_access;
#[cfg(unix)]
mod best_report;
mod browser;
mod bundle;
mod bundle_check;
mod ceilings;
#[cfg(unix)]
mod checkouts;
#[cfg(unix)]
mod commands;
mod driver;
#[cfg(unix)]
mod early_ends;
#[cfg(unix)]
mod edits;
mod folder;
mod form;
mod generate;
#[cfg(unix)]
mod hardships;
#[cfg(unix)]
mod inputs;
#[cfg(unix)]
mod keep;
#[cfg(unix)]
mod knobs;
#[cfg(unix)]
mod outputs;
#[cfg(unix)]
mod overwrites;
mod parsers;
mod saved;
#[cfg(unix)]
mod saving;
#[cfg(unix)]
mod speed;
#[cfg(unix)]
mod users;
mod verdicts;
mod viewer;
mod viewer_dialog;
mod viewer_habits;
mod viewer_layout;
mod viewer_pairing;
mod viewer_refusals;
mod vis;
