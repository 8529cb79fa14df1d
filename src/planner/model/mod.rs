//! Plain values: runs, schedules, legs and routes.

pub mod leg;
pub mod route;
pub mod run;
pub mod schedule;
