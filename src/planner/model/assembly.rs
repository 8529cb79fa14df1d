//! The answer that routes stand for.

use super::leg::{Kind, Leg, Moment};
use super::route::Route;
use super::schedule::Schedule;
use super::sorting::sorted_by_key;
use crate::answer::{Answer, Command};
use crate::grid::Walls;

fn parking(route: &Route) -> Option<&Leg> {
    route.legs.iter().find(|leg| leg.kind == Kind::Park)
}

/// The groups and the walls for these routes, and no commands yet. The riders are group 0.
pub fn walls_and_groups(routes: &[Route], mut added_walls: Walls) -> Answer {
    // A parked robot stands in for the wall on the edge that it came by.
    for leg in routes.iter().filter_map(parking) {
        added_walls.remove(leg.start().edge(leg.direction));
    }
    // A lone robot has no group 1.
    let last_group = routes.len().min(2).saturating_sub(1);
    let group = |route: &Route| if parking(route).is_some() { last_group } else { 0 };
    Answer { added_walls, groups: routes.iter().map(group).collect(), commands: Vec::new() }
}

/// The commands in order, each with its moment. Without conflicts, the steps of one moment work
/// in any order of the robots.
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

pub fn answer(schedule: &Schedule, routes: &[Route], added_walls: Walls) -> Answer {
    let commands = timetable(schedule, routes).into_iter().map(|(_, command)| command).collect();
    Answer { commands, ..walls_and_groups(routes, added_walls) }
}
