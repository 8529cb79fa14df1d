//! Turns a schedule and the robots' routes into an [`Answer`] in the contest's terms. `anneal` uses
//! the whole answer once the routes are free of conflicts, and `fallback` uses the walls, groups
//! and timetable to repair routes that still conflict.

use super::leg::{Kind, Leg, Moment};
use super::route::Route;
use super::schedule::Schedule;
use super::sorting::sorted_by_key;
use crate::answer::{Answer, Command};
use crate::grid::Walls;

/// Returns the leg by which the route's robot parks on its goal, or `None` if the robot rides with
/// the group.
fn parking(route: &Route) -> Option<&Leg> {
    route.legs.iter().find(|leg| leg.kind == Kind::Park)
}

/// Returns an answer that has the walls and the groups for `routes`, and no commands yet. Riding
/// robots are in group 0, and parked robots in group 1, which gets no command.
pub fn walls_and_groups(routes: &[Route], mut added_walls: Walls) -> Answer {
    // A parked robot came in over this edge, so no wall may stand there. The robot itself then
    // blocks the others as that wall would have.
    for leg in routes.iter().filter_map(parking) {
        added_walls.remove(leg.start().edge(leg.direction));
    }
    // Group numbers must be less than the number of robots, so a lone robot is always in group 0.
    let last_group = routes.len().min(2).saturating_sub(1);
    let group = |route: &Route| if parking(route).is_some() { last_group } else { 0 };
    Answer { added_walls, groups: routes.iter().map(group).collect(), commands: Vec::new() }
}

/// Lists all group commands and individual commands in order, each with its moment. If the routes
/// have no conflicts, the individual commands of one moment work in any order of the robots.
pub fn timetable(schedule: &Schedule, routes: &[Route]) -> Vec<(Moment, Command)> {
    let mut commands = Vec::new();
    for (robot, route) in routes.iter().enumerate() {
        let steps = route.legs.iter().filter(|leg| leg.is_individual());
        commands.extend(steps.map(|leg| (leg.begins, Command::Individual(robot, leg.direction))));
    }
    if routes.iter().any(|route| parking(route).is_none()) {
        for (number, run) in schedule.runs().iter().enumerate() {
            let moments = (0..run.length).map(|time| Moment::new(number, time));
            commands.extend(moments.map(|moment| (moment, Command::Group(0, run.direction))));
        }
    }
    sorted_by_key(&commands, |(moment, _)| moment.run() << 8 | moment.time())
}

/// Returns the answer that plays `routes` as they are. It brings every robot home only if the
/// routes have no conflicts.
pub fn answer(schedule: &Schedule, routes: &[Route], added_walls: Walls) -> Answer {
    let commands = timetable(schedule, routes).into_iter().map(|(_, command)| command).collect();
    Answer { commands, ..walls_and_groups(routes, added_walls) }
}
