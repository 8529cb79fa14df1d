//! Plain values: runs, schedules, legs, routes, windows, courses and paths.

pub mod course;
pub mod leg;
pub mod path;
pub mod route;
pub mod run;
pub mod schedule;
pub mod windows;
