//! Checks the vector operations of every back end that this processor has against plain scalar
//! code.

use super::{Backend, Floats, INFINITE, Kernel, Lanes, Row, TILE, Table, WIDTH};
use crate::testing::for_seeds;
use rand::prelude::*;
use std::array::from_fn;

/// A kernel that checks the operations of [`Lanes`] on two rows of bytes.
struct CheckEachOperation([Row; 2]);

impl Kernel for CheckEachOperation {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let [one, other] = self.0;
        let (small, other_small) = (one.map(|it| it % 4 * 42), other.map(|it| it % 4 * 42));
        let [left, right, low, other_low] = [&one, &other, &small, &other_small].map(V::load);
        let [early, late] = left.interleave(right);
        let woven = |lane: usize, first| self.0[lane % 2][lane / 16 * 16 + first + lane % 16 / 2];
        let less = |lane: usize| {
            if one[lane] == INFINITE { INFINITE } else { one[lane].saturating_sub(other[lane]) }
        };
        let joined = V::join(one.first_chunk().unwrap(), other.last_chunk().unwrap());
        let results: [(V, Row); 10] = [
            (V::splat(one[0]), [one[0]; WIDTH]),
            (joined, from_fn(|lane| self.0[lane / 16][lane])),
            (left.plus(right), from_fn(|lane| one[lane].saturating_add(other[lane]))),
            (left.minus(right), from_fn(less)),
            (left.min(right), from_fn(|lane| one[lane].min(other[lane]))),
            (
                left.where_less(low, other_low),
                from_fn(|lane| one[lane] * u8::from(small[lane] < other_small[lane])),
            ),
            (left.rotate_up(), from_fn(|lane| one[(lane + WIDTH - 1) % WIDTH])),
            (left.rotate_down(), from_fn(|lane| one[(lane + 1) % WIDTH])),
            (early, from_fn(|lane| woven(lane, 0))),
            (late, from_fn(|lane| woven(lane, 8))),
        ];
        for (number, (found, expected)) in results.into_iter().enumerate() {
            assert_eq!(found.to_row(), expected, "operation {number}");
        }
    }
}

#[test]
fn every_back_end_does_what_the_trait_says() {
    for_seeds(100, |rng| {
        let rows =
            from_fn(|_| from_fn(|_| if rng.random_bool(0.1) { INFINITE } else { rng.random() }));
        for backend in Backend::NAMES.into_iter().filter_map(Backend::named) {
            backend.run(CheckEachOperation(rows));
        }
    });
}

/// A kernel that checks the arithmetic of [`Floats`] on the first two rows of a table, and then the
/// table's transposition.
struct CheckFloats<'a>(&'a Table<f32>);

impl Kernel for CheckFloats<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let table = self.0;
        let [one, other] =
            [0, 1].map(|row| Floats::<V::Tile, { WIDTH / TILE }>::load(&table[row], 0));
        let lane_by_lane = |operation: fn(f32, f32) -> f32| {
            from_fn(|lane| operation(table[0][lane], table[1][lane]))
        };
        for (found, expected) in [
            (one + other, lane_by_lane(|one, other| one + other)),
            (one * other, lane_by_lane(|one, other| one * other)),
            (one / other, lane_by_lane(|one, other| one / other)),
            ((one - other).abs(), lane_by_lane(|one, other| (one - other).abs())),
            (one.at_least(0.3).at_most(0.6), lane_by_lane(|one, _| one.clamp(0.3, 0.6))),
        ] {
            let mut row = [0.0; WIDTH];
            found.store(&mut row, 0);
            assert_eq!(row, expected);
        }
        let mut transposed = Table::default();
        table.transpose_floats::<V::Tile>(&(3..20), &(26..30), &mut transposed);
        for row in 3..20 {
            (26..30).for_each(|lane| assert_eq!(transposed[(lane, row)], table[(row, lane)]));
        }
    }
}

#[test]
fn every_back_end_rounds_floats_as_plain_code_does() {
    for_seeds(10, |rng| {
        let mut table = Table::default();
        (0..WIDTH).for_each(|row| table[row] = from_fn(|_| rng.random_range(0.01..1.0)));
        for backend in Backend::NAMES.into_iter().filter_map(Backend::named) {
            backend.run(CheckFloats(&table));
        }
    });
}
