//! Plain values: runs, schedules, legs, routes and windows.

pub mod leg;
pub mod route;
pub mod run;
pub mod schedule;
pub mod way;
pub mod windows;
