//! Generates inputs. For each seed, the input is byte for byte that of the organisers' generator.

use crate::files;
use crate::grid::{Cell, Direction, Edge, SIDE, Walls};
use crate::problem::{self, Problem, Robot};
use rand::prelude::*;
use rand_chacha::ChaCha20Rng;
use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

/// The numbers of robots and of walls that the user has fixed. The generator otherwise draws them
/// at random.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub struct Overrides {
    /// Fix the number of robots, 1 to 100. With a range such as 79-100, successive seeds get
    /// successive counts [default: drawn from 10 to 100]
    #[arg(short = 'K', long, visible_alias = "K")]
    pub robots: Option<RobotCounts>,
    /// Fix the number of wall segments, 0 to 2 [default: drawn]
    #[arg(short = 'W', long, visible_alias = "W", value_parser = clap::value_parser!(i32).range(0..=2))]
    pub walls: Option<i32>,
}

impl Overrides {
    /// Warns if the user has asked for a range of robot counts, and these `seeds` do not give every
    /// count in it.
    pub fn warn_of_gaps(self, seeds: &[u64]) {
        let Some(range @ RobotCounts { least, most }) = self.robots else { return };
        let counts = BTreeSet::from_iter(seeds.iter().map(|&seed| range.for_seed(seed)));
        if counts.len() as u64 <= most - least {
            let counts = Vec::from_iter(counts);
            let spans = counts.chunk_by(|one, next| one + 1 == *next).map(|span| match span {
                [first, .., last] => format!("{first}-{last}"),
                _ => span[0].to_string(),
            });
            let spans = Vec::from_iter(spans).join(", ");
            files::warn(format!("of {least}-{most} robots, these seeds give only {spans}"));
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct RobotCounts {
    least: u64,
    most: u64,
}

impl RobotCounts {
    pub fn exactly(count: usize) -> Self {
        Self { least: count as u64, most: count as u64 }
    }

    fn for_seed(self, seed: u64) -> usize {
        (self.least + seed % (self.most - self.least + 1)) as usize
    }
}

impl FromStr for RobotCounts {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (least, most) = text.split_once('-').unwrap_or((text, text));
        match (least.parse(), most.parse()) {
            (Ok(least @ 1..), Ok(most @ ..=100)) if least <= most => Ok(Self { least, most }),
            _ => Err("needs a count from 1 to 100, or a range such as 79-100"),
        }
    }
}

/// An input, with its number of straight wall segments. It displays in the input format.
pub struct Board {
    pub problem: Problem,
    pub wall_segments: usize,
}

impl Board {
    /// Generates the input for `seed`. The order and the types of the random draws must stay those
    /// of the organisers' generator, which draws a value even when it is overridden.
    pub fn generate(seed: u64, overrides: Overrides) -> Self {
        let mut rng = ChaCha20Rng::seed_from_u64(seed ^ 24);
        let drawn = rng.gen_range(10..=100_i32) as usize;
        let robots = overrides.robots.map_or(drawn, |counts| counts.for_seed(seed));
        let wall_segments = overrides.walls.unwrap_or(rng.gen_range(0..=2)) as usize;
        let mut cells: Vec<Cell> = Cell::all().collect();
        cells.shuffle(&mut rng);
        let starts = cells[..robots].to_vec();
        cells.shuffle(&mut rng);
        let robots = starts.into_iter().zip(cells).map(|(start, goal)| Robot { start, goal });
        loop {
            let walls = draw_walls(&mut rng, wall_segments);
            if problem::cut_off_cell(&walls).is_none() {
                return Self {
                    problem: Problem { robots: robots.collect(), walls },
                    wall_segments,
                };
            }
        }
    }
}

fn draw_walls(rng: &mut ChaCha20Rng, count: usize) -> Walls {
    let mut walls = Walls::default();
    let mut placed: Vec<Edge> = Vec::new();
    while placed.len() < count {
        let mut draw = |least: i32, most: i32| rng.gen_range(least..=most) as usize;
        let direction = Direction::ALL[draw(0, 3)];
        let length = draw(10, 20);
        let (row, column) = match direction {
            Direction::Up | Direction::Down => (draw(5, 25), draw(4, 24)),
            Direction::Left | Direction::Right => (draw(4, 24), draw(5, 25)),
        };
        let first = Cell::new(row, column).edge(Direction::new(direction.axis().other(), true));
        let is_near =
            |other: &Edge| other.axis == first.axis && other.position.abs_diff(first.position) <= 4;
        if placed.iter().any(is_near) {
            continue;
        }
        placed.push(first);
        let lines = if direction.ascends() {
            first.line..SIDE.min(first.line + length)
        } else {
            (first.line + 1).saturating_sub(length)..first.line + 1
        };
        lines.for_each(|line| walls.insert(Edge { line, ..first }));
    }
    walls
}

pub fn input_text(problem: &Problem) -> String {
    let line = |Robot { start, goal }: &Robot| {
        format!("{} {} {} {}\n", start.row(), start.column(), goal.row(), goal.column())
    };
    let robots: String = problem.robots.iter().map(line).collect();
    format!("{SIDE} {}\n{robots}{}", problem.robots.len(), problem.walls)
}

impl fmt::Display for Board {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&input_text(&self.problem))
    }
}
