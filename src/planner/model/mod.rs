//! Plain values: runs, schedules and routes.

pub mod route;
pub mod run;
pub mod schedule;
