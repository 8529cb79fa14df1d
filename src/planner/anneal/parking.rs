//! The choice of groups. A robot that starts near its goal may *park*: it walks home before the
//! first run, and stays out of the group. To the other robots it is then the same as a riding robot
//! that stands still through every run, so its route is written that way and needs almost no
//! special rules in `conflicts`. In each run it therefore needs a wall on the edge ahead of its
//! cell, and a robot that crosses that edge is in conflict with it, as it would run into it. Those
//! walls are built like any others, except across the edge by which the robot walks in.
//!
//! Parking pays where a few steps cost less than any route with the group.

use crate::grid::{Axis, Direction, Walls};
use crate::planner::model::leg::{Kind, Leg, Moment};
use crate::planner::model::route::Route;
use crate::planner::model::schedule::Schedule;
use crate::problem::Robot;

/// Returns the route on which `robot` parks by walking first along `axis` and then along the other
/// axis. Returns `None` if a given wall is in the way, or if the robot starts on its goal.
pub fn route(walls: &Walls, robot: Robot, axis: Axis, schedule: &Schedule) -> Option<Route> {
    let mut legs = Vec::new();
    let mut here = robot.start;
    for axis in [axis, axis.other()] {
        let direction = Direction::new(axis, robot.goal.position(axis) > here.position(axis));
        while here.position(axis) != robot.goal.position(axis) {
            if walls.contains(here.edge(direction)) {
                return None;
            }
            legs.push(Leg::single(Kind::Step, direction, Moment::new(0, 0), here));
            here = here.step(direction);
        }
    }
    legs.last_mut()?.kind = Kind::Park;
    for (number, run) in schedule.runs().iter().enumerate() {
        let (position, line) = here.along(run.direction.axis());
        let begins = Moment::new(number, 0);
        legs.push(Leg::between(Kind::Rest, run.direction, begins, run.length, line, [position; 2]));
    }
    Some(Route { start: robot.start, legs })
}
