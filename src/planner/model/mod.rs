//! The plain values that the rest of the planner is written in. Nothing here searches or reads a
//! clock.
//!
//! Nearly all robots are in one group, and are said to *ride* with it. A [`run`] is a series of
//! equal group commands, and the [`schedule`] is the list of runs. A *boundary* is the moment
//! before, between or after the runs, at which a robot can take individual steps. A straight line
//! of such steps is a *walk*, and a *layer* is a run or a walk. A robot's [`route`] through the
//! schedule is a list of [`leg`]s, and [`assembly`] turns the routes of all robots into an answer.
//!
//! Seen along one axis, the board is 30 *lines* of 30 *positions*. A run moves robots along their
//! lines. [`windows`] and [`run_range`] say which positions one robot can use. [`sorting`] has the
//! planner's one sort.

pub mod assembly;
pub mod leg;
pub mod route;
pub mod run;
pub mod run_range;
pub mod schedule;
pub mod sorting;
pub mod windows;
