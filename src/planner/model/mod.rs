//! Plain values: runs, schedules, legs, routes, windows and courses.

pub mod assembly;
pub mod course;
pub mod leg;
pub mod route;
pub mod run;
pub mod schedule;
pub mod sorting;
pub mod windows;
