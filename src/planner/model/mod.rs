//! Plain values: runs, schedules, legs, routes, windows and courses.

pub mod assembly;
pub mod leg;
pub mod route;
pub mod run;
pub mod run_range;
pub mod schedule;
pub mod sorting;
pub mod windows;
