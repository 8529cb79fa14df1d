//! One robot's way from start to goal through a schedule, and the commands that routes stand for.

use super::leg::{Kind, Leg, Moment};
use super::schedule::Schedule;
use crate::answer::{Answer, Command};
use crate::grid::{Cell, Walls};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub start: Cell,
    /// In order. Those of each run end with a rest.
    pub legs: Vec<Leg>,
}

impl Route {
    pub fn rests(&self) -> impl Iterator<Item = Leg> {
        self.legs.iter().copied().filter(|leg| leg.kind == Kind::Rest)
    }

    /// The individual commands that the route takes.
    pub fn steps(&self) -> usize {
        self.legs.iter().filter(|leg| leg.is_individual()).count()
    }

    /// Equal routes have the same, and others seldom.
    pub fn fingerprint(&self) -> u64 {
        let mix = |mixed: u64, leg: &Leg| {
            (mixed ^ (leg.begins.time() << 16 | leg.line() << 8 | leg.to()) as u64)
                .wrapping_mul(1_000_003)
        };
        self.legs.iter().fold(0, mix)
    }

    /// Keeps its own memory.
    pub fn copy_from(&mut self, other: &Self) {
        self.start = other.start;
        self.legs.clone_from(&other.legs);
    }

    /// As bits.
    pub fn runs_with_hops(&self) -> u64 {
        let bit = |leg: &Leg| u64::from(leg.kind == Kind::Hop) << leg.begins.run();
        self.legs.iter().map(bit).fold(0, |runs, run| runs | run)
    }

    /// Where the robot stands once it has taken its steps of that moment.
    pub fn cell_at(&self, moment: Moment) -> Cell {
        let has_begun =
            |leg: &&Leg| leg.begins < moment || (leg.begins == moment && leg.is_individual());
        self.legs.iter().take_while(has_begun).last().map_or(self.start, |leg| {
            let is_under_way = leg.begins.run() == moment.run();
            leg.cell_at(moment.time()).filter(|_| is_under_way).unwrap_or(leg.end())
        })
    }

    fn parking(&self) -> Option<&Leg> {
        self.legs.iter().find(|leg| leg.kind == Kind::Park)
    }
}

/// The groups and the walls for these routes, and no commands yet. The riders are group 0.
pub fn setup(routes: &[Route], mut added_walls: Walls) -> Answer {
    // A parked robot stands in for the wall on the edge that it came by.
    for leg in routes.iter().filter_map(Route::parking) {
        added_walls.remove(leg.start().edge(leg.direction));
    }
    // A lone robot has no group 1.
    let last_group = routes.len().min(2).saturating_sub(1);
    let group = |route: &Route| if route.parking().is_some() { last_group } else { 0 };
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
    if routes.iter().any(|route| route.parking().is_none()) {
        for (number, run) in schedule.runs().iter().enumerate() {
            let moments = (0..run.length).map(|time| Moment::new(number, time));
            commands.extend(moments.map(|moment| (moment, Command::Group(0, run.direction))));
        }
    }
    commands.sort_by_key(|&(moment, _)| moment);
    commands
}

pub fn plan(schedule: &Schedule, routes: &[Route], added_walls: Walls) -> Answer {
    let commands = timetable(schedule, routes).into_iter().map(|(_, command)| command).collect();
    Answer { commands, ..setup(routes, added_walls) }
}
