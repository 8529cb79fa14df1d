//! An answer as an animated picture, which needs no script.

use anyhow::Result;
use serde::Serialize;
use tools::answer::Answer;
use tools::bound::Bound;
use tools::grid::{Axis, Cell, Edge};
use tools::problem::Problem;
use tools::sim::{self, Sim};

/// The most frames that an animation has, which keeps its file under 4 MB. If the answer has more
/// commands, each frame plays several of them.
const MOST_FRAMES: usize = 2000;

pub fn render(problem: &Problem, answer: &Answer) -> Result<String> {
    let mut templates = minijinja::Environment::new();
    templates.set_trim_blocks(true);
    let context = minijinja::context! { scene => Scene::new(problem, answer) };
    Ok(templates.render_named_str("picture.xml", include_str!("picture.xml"), context)?)
}

/// Returns a picture that only shows the `reason` why the answer cannot be played.
pub fn refusal(reason: &str) -> Result<String> {
    let template = r#"<svg xmlns="http://www.w3.org/2000/svg" width="900" height="30"><text y="20">{{ reason }}</text></svg>"#;
    let context = minijinja::context! { reason };
    Ok(minijinja::Environment::new().render_named_str("refusal.xml", template, context)?)
}

#[derive(Serialize)]
struct Scene {
    score: usize,
    lower_bound: usize,
    /// The input's walls, as the `d` attribute of an SVG path. `added_walls` has the same form.
    given_walls: String,
    added_walls: String,
    robots: Vec<Actor>,
    commands: usize,
}

#[derive(Serialize)]
struct Actor {
    hue: usize,
    goal: [usize; 2],
    /// The robot's way, as points `[commands done, column, row]`. Between two points the robot
    /// moves in a straight line at a constant speed, so there is a point only where it starts,
    /// stops or turns.
    track: Vec<[usize; 3]>,
}

impl Scene {
    fn new(problem: &Problem, answer: &Answer) -> Self {
        let mut sim = Sim::new(problem, answer);
        let actor = |(number, robot): (usize, &tools::problem::Robot)| Actor {
            // The golden angle keeps neighbouring numbers far apart in colour.
            hue: number * 137 % 360,
            goal: [robot.goal.column(), robot.goal.row()],
            track: vec![[0, robot.start.column(), robot.start.row()]],
        };
        let mut robots: Vec<Actor> = problem.robots.iter().enumerate().map(actor).collect();
        let mut time = 0;
        for frame in answer.commands.chunks(answer.commands.len().div_ceil(MOST_FRAMES).max(1)) {
            frame.iter().for_each(|&command| _ = sim.apply(command));
            time += frame.len();
            robots
                .iter_mut()
                .zip(sim.positions())
                .for_each(|(actor, &cell)| actor.reach(time, cell));
        }
        Self {
            score: sim::score(answer.commands.len(), sim.distance()),
            lower_bound: Bound::of(problem).total(),
            given_walls: wall_path(|edge| problem.walls.contains(edge)),
            added_walls: wall_path(|edge| {
                answer.added_walls.contains(edge) && !problem.walls.contains(edge)
            }),
            robots,
            commands: answer.commands.len(),
        }
    }
}

impl Actor {
    fn reach(&mut self, time: usize, cell: Cell) {
        let next = [time, cell.column(), cell.row()];
        let is_on_course = |from: &[usize; 3], by: &[usize; 3]| {
            let way = |to: &[usize; 3], part: usize| to[part] as isize - from[part] as isize;
            [1, 2]
                .into_iter()
                .all(|part| way(by, part) * way(&next, 0) == way(&next, part) * way(by, 0))
        };
        if matches!(&self.track[..], [.., before, last] if is_on_course(before, last)) {
            self.track.pop();
        }
        self.track.push(next);
    }
}

fn wall_path(is_drawn: impl Fn(Edge) -> bool) -> String {
    let stroke = |Edge { axis, position, line }| match axis {
        Axis::Vertical => format!("M{line} {position}h1"),
        Axis::Horizontal => format!("M{position} {line}v1"),
    };
    Edge::rows().flatten().filter(|&edge| is_drawn(edge)).map(stroke).collect()
}
