//! Builds boards for the unit tests, most of them harder than the official ones. Some functions
//! pick cells for the starts or the goals, others make the given walls, and [`families`] combines
//! both.

use super::Random;
use crate::grid::{Axis, Cell, Edge, SIDE, Walls};
use crate::problem::{Problem, Robot, cut_off_cell};
use rand::prelude::*;

/// Makes a problem in which robot `i` goes from `starts[i]` to `goals[i]`.
pub fn problem(starts: Vec<Cell>, goals: Vec<Cell>, walls: Walls) -> Problem {
    let robots = starts.into_iter().zip(goals).map(|(start, goal)| Robot { start, goal });
    Problem { robots: robots.collect(), walls }
}

/// Picks `count` different cells from `cells`, in random order.
pub fn choose(cells: impl Iterator<Item = Cell>, count: usize, rng: &mut Random) -> Vec<Cell> {
    let mut chosen = cells.choose_multiple(rng, count);
    chosen.shuffle(rng);
    chosen
}

/// Picks `count` different cells from the whole board, in random order.
pub fn anywhere(count: usize, rng: &mut Random) -> Vec<Cell> {
    choose(Cell::all(), count, rng)
}

/// Lists the cells of a square, given by its top left cell and the length of its side.
pub fn block(top: usize, left: usize, side: usize) -> impl Iterator<Item = Cell> {
    (0..side * side).map(move |place| Cell::new(top + place / side, left + place % side))
}

/// Picks `count` cells from the smallest square that holds that many. The square often lies against
/// the border.
pub fn packed(count: usize, rng: &mut Random) -> Vec<Cell> {
    let side = (count - 1).isqrt() + 1;
    let mut corner = || *[0, 7, SIDE - side].choose(rng).unwrap();
    choose(block(corner(), corner(), side), count, rng)
}

/// Returns the border, and a wall on each inner edge for which `stands` is true.
pub fn walls_where(mut stands: impl FnMut(Edge) -> bool) -> Walls {
    let mut walls = Walls::default();
    Edge::rows().flatten().filter(|&edge| stands(edge)).for_each(|edge| walls.insert(edge));
    walls
}

/// Tries a wall on each of `tries` random edges, and keeps those that leave the board connected.
pub fn rubble(tries: usize, rng: &mut Random) -> Walls {
    let mut walls = Walls::default();
    for edge in Edge::rows().flatten().choose_multiple(rng, tries) {
        let mut more = walls.clone();
        more.insert(edge);
        if cut_off_cell(&more).is_none() {
            walls = more;
        }
    }
    walls
}

/// Returns walls that make nine rooms, with a gap of one cell between each two neighbouring rooms.
pub fn rooms(rng: &mut Random) -> Walls {
    let door = rng.random_range(0..10);
    walls_where(|edge| edge.position % 10 == 0 && edge.line % 10 != door)
}

/// Returns a wall between the left and right halves of the board, with a gap of one cell in row 12.
pub fn door() -> Walls {
    walls_where(|edge| edge.axis == Axis::Horizontal && edge.position == 15 && edge.line != 12)
}

/// Returns a wall between the upper and lower halves of the board, with a gap of one cell at the
/// left border.
pub fn corner_door() -> Walls {
    walls_where(|edge| edge.axis == Axis::Vertical && edge.position == 15 && edge.line > 0)
}

/// Returns walls that make upright dead ends, each `lane_width` cells wide, which open on the three
/// bottom rows.
pub fn comb(lane_width: usize) -> Walls {
    walls_where(|edge| {
        edge.axis == Axis::Horizontal && edge.position % lane_width == 0 && edge.line < SIDE - 3
    })
}

/// Returns walls that make one winding corridor, `lane_width` cells wide, with a gap of one cell at
/// each turn.
pub fn serpentine(lane_width: usize) -> Walls {
    let gap = |edge: Edge| edge.position / lane_width % 2 * (SIDE - 1);
    walls_where(|edge| {
        edge.axis == Axis::Vertical && edge.position % lane_width == 0 && edge.line != gap(edge)
    })
}

/// Returns a winding corridor, one cell wide, with a single place in which robots can pass each
/// other.
pub fn lane_with_one_bay() -> Walls {
    let mut walls = serpentine(1);
    walls.remove(Edge { axis: Axis::Vertical, position: 1, line: SIDE - 2 });
    walls
}

/// Returns a maze with exactly one way between any two cells. It is dug depth first, so its
/// corridors are long and seldom branch.
pub fn maze(rng: &mut Random) -> Walls {
    let mut walls = walls_where(|_| true);
    let mut dug_path = vec![Cell::new(0, 0)];
    while let Some(&here) = dug_path.last() {
        let is_undug = |&cell: &Cell| walls.neighbours(cell).count() == 0;
        match Walls::default().neighbours(here).filter(is_undug).choose(rng) {
            Some(next) => {
                walls.remove(here.edge(here.direction_to(next)));
                dug_path.push(next);
            }
            None => _ = dug_path.pop(),
        }
    }
    walls
}

/// Returns concentric corridors, one cell wide, with one gap from each to the next.
pub fn rings(rng: &mut Random) -> Walls {
    let depth = |at: usize| at.min(SIDE - 1 - at);
    let inner_ring = |edge: Edge| {
        let sides = [edge.position - 1, edge.position].map(|at| depth(at).min(depth(edge.line)));
        (sides[0] != sides[1]).then_some(sides[0].max(sides[1]))
    };
    let mut walls = walls_where(|edge| inner_ring(edge).is_some());
    for ring in 1..SIDE / 2 {
        let around = Edge::rows().flatten().filter(|&edge| inner_ring(edge) == Some(ring));
        walls.remove(around.choose(rng).unwrap());
    }
    walls
}

/// Makes a problem with these walls, and `count` robots whose starts and goals lie anywhere.
pub fn scattered(count: usize, walls: Walls, rng: &mut Random) -> Problem {
    problem(anywhere(count, rng), anywhere(count, rng), walls)
}

/// Returns one named board of each family, for `count` robots, all of which can get home.
pub fn families(count: usize, rng: &mut Random) -> Vec<(&'static str, Problem)> {
    let open = Walls::default;
    let spread = anywhere(count, rng);
    let crowd = packed(count, rng);
    let mirrored =
        spread.iter().map(|cell| Cell::new(SIDE - 1 - cell.row(), SIDE - 1 - cell.column()));
    let mut cycled = spread.clone();
    cycled.rotate_left(1);
    let permuted = choose(crowd.iter().copied(), count, rng);
    let ring = |cell: &Cell| cell.row().abs_diff(15).max(cell.column().abs_diff(15));
    let fences = choose(Cell::all().filter(|cell| ring(cell) % 2 == 0 && ring(cell) <= 6), 97, rng);
    vec![
        ("scattered", scattered(count, open(), rng)),
        ("packed starts", problem(packed(count, rng), anywhere(count, rng), open())),
        ("packed goals", problem(anywhere(count, rng), packed(count, rng), open())),
        ("permuted block", problem(crowd, permuted, open())),
        ("mirrored goals", problem(spread.clone(), mirrored.collect(), open())),
        ("one cycle", problem(spread, cycled, open())),
        ("fenced goals", problem(anywhere(count, rng), fences, open())),
        ("rooms", scattered(count, rooms(rng), rng)),
        ("packed rooms", problem(packed(count, rng), packed(count, rng), rooms(rng))),
        ("narrow comb", scattered(count, comb(1), rng)),
        ("packed comb", problem(packed(count, rng), packed(count, rng), comb(1))),
        ("wide comb", scattered(count, comb(4), rng)),
        ("serpentine", scattered(count, serpentine(3), rng)),
        ("rubble", scattered(count, rubble(600, rng), rng)),
    ]
}
