//! Where the vertices go: stress minimisation by stochastic gradient descent (Zheng, Pawar and Goodman, 2018), which
//! makes distances on the page follow distances in the graph. The same graph always gets the same layout.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) type Point = [f64; 2];

/// About how many pairs of vertices pull on each other. Large graphs measure from a sample of their vertices.
const PAIRS: usize = 500_000;
const ROUNDS: i32 = 40;

/// Two vertices and the distance that they should have.
struct Spring(u32, u32, f32);

/// Positions with no negative coordinate, spread so that vertices lie about `gap` apart or more.
pub(super) fn layout(count: usize, edges: &[(u32, u32)], gap: f64) -> Vec<Point> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut springs = springs(count, edges, &mut random);
    // A small graph has poor local optima and cheap attempts.
    let attempts = (20_000 / springs.len().max(1)).clamp(1, 20);
    let attempts = (0..attempts).map(|_| relax(count, &mut springs, &mut random));
    let mut points = attempts.min_by(|left, right| left.1.total_cmp(&right.1)).unwrap_or_default().0;
    lay_flat(&mut points);
    scale(&mut points, gap);
    separate(&mut points, gap);
    for axis in 0..2 {
        let least = points.iter().map(|point| point[axis]).fold(f64::INFINITY, f64::min);
        points.iter_mut().for_each(|point| point[axis] -= least);
    }
    points
}

/// Vertices that are all named `(ROW,COLUMN)` keep those places, if they fill enough of a board.
pub(super) fn board(names: &[String], gap: f64) -> Option<Vec<Point>> {
    let square = |name: &String| {
        let (row, column) = name.strip_prefix('(')?.strip_suffix(')')?.split_once(',')?;
        Some([column.trim().parse::<i16>().ok()?, row.trim().parse().ok()?].map(i64::from))
    };
    let squares: Vec<_> = names.iter().map(square).collect::<Option<_>>()?;
    let least = [0, 1].map(|axis| squares.iter().map(|square| square[axis]).min().unwrap_or(0));
    let sides = [0, 1].map(|axis| squares.iter().map(|square| square[axis] - least[axis] + 1).max().unwrap_or(0));
    let is_distinct = squares.iter().collect::<FxHashSet<_>>().len() == squares.len();
    let place = |square: &[i64; 2]| [0, 1].map(|axis| (square[axis] - least[axis]) as f64 * 1.4 * gap);
    let is_board = sides[0].min(sides[1]) > 1 && sides[0] * sides[1] <= 4 * squares.len() as i64;
    (is_distinct && is_board).then(|| squares.iter().map(place).collect())
}

fn springs(count: usize, edges: &[(u32, u32)], random: &mut fastrand::Rng) -> Vec<Spring> {
    let mut neighbors = vec![Vec::new(); count];
    for &(from, to) in edges {
        neighbors[from as usize].push(to);
        neighbors[to as usize].push(from);
    }
    let mut sources: Vec<_> = (0..count as u32).collect();
    random.shuffle(&mut sources);
    sources.truncate((2 * PAIRS / count.max(1)).max(8));
    let (mut springs, mut is_source) = (Vec::new(), vec![false; count]);
    for &source in &sources {
        is_source[source as usize] = true;
        let mut distances = vec![f32::INFINITY; count];
        distances[source as usize] = 0.0;
        let mut queue = VecDeque::from([source]);
        while let Some(vertex) = queue.pop_front() {
            for &next in &neighbors[vertex as usize] {
                if distances[next as usize].is_infinite() {
                    distances[next as usize] = distances[vertex as usize] + 1.0;
                    queue.push_back(next);
                }
            }
        }
        let others = (0..count).filter(|&other| !is_source[other]);
        springs.extend(others.map(|other| Spring(source, other as u32, distances[other])));
    }
    let unseen = |&&(from, to): &&(u32, u32)| from != to && !is_source[from as usize] && !is_source[to as usize];
    springs.extend(edges.iter().filter(unseen).map(|&(from, to)| Spring(from, to, 1.0)));
    // Separate components keep a little further apart than half the widest one's width.
    let widest = springs.iter().map(|spring| spring.2).filter(|length| length.is_finite()).fold(1.0, f32::max);
    springs.iter_mut().filter(|spring| spring.2.is_infinite()).for_each(|spring| spring.2 = 0.6 * widest + 1.0);
    springs
}

/// One descent from random positions: where it ends, and the stress that is left.
fn relax(count: usize, springs: &mut [Spring], random: &mut fastrand::Rng) -> (Vec<Point>, f64) {
    let mut points: Vec<Point> = (0..count).map(|_| [random.f64(), random.f64()]).collect();
    let first_step = f64::from(springs.iter().map(|spring| spring.2).fold(1.0, f32::max)).powi(2);
    let decay = (0.01 / first_step).powf(1.0 / f64::from(ROUNDS - 1));
    let mut stress = 0.0;
    for round in 0..ROUNDS {
        random.shuffle(springs);
        let step = first_step * decay.powi(round);
        stress = 0.0;
        for &Spring(from, to, length) in &*springs {
            let (from, to, length) = (from as usize, to as usize, f64::from(length));
            stress += (distance(points[from], points[to]) / length - 1.0).powi(2);
            pull(&mut points, from, to, length, (step / (length * length)).min(1.0));
        }
    }
    (points, stress)
}

pub(super) fn distance(from: Point, to: Point) -> f64 {
    ((from[0] - to[0]).powi(2) + (from[1] - to[1]).powi(2)).sqrt().max(1e-9)
}

/// Moves two points by `share` of the way to being `length` apart.
fn pull(points: &mut [Point], from: usize, to: usize, length: f64, share: f64) {
    let factor = share * (1.0 - length / distance(points[from], points[to])) / 2.0;
    let shift = [0, 1].map(|axis| (points[from][axis] - points[to][axis]) * factor);
    for (axis, shift) in shift.into_iter().enumerate() {
        points[from][axis] -= shift;
        points[to][axis] += shift;
    }
}

/// Centres the points and turns their longest axis to the horizontal.
fn lay_flat(points: &mut [Point]) {
    let center = [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
    points.iter_mut().for_each(|point| *point = [point[0] - center[0], point[1] - center[1]]);
    let moment = |first: usize, second: usize| points.iter().map(|point| point[first] * point[second]).sum::<f64>();
    let (sine, cosine) = ((2.0 * moment(0, 1)).atan2(moment(0, 0) - moment(1, 1)) / 2.0).sin_cos();
    points.iter_mut().for_each(|[x, y]| (*x, *y) = (*x * cosine + *y * sine, *y * cosine - *x * sine));
}

/// Scales the points until a typical one has room for its edges to show.
fn scale(points: &mut [Point], gap: f64) {
    let nearest = |vertex: usize| {
        let others = (0..points.len()).filter(|&other| other != vertex);
        others.map(|other| distance(points[vertex], points[other])).reduce(f64::min)
    };
    let mut room: Vec<_> = (0..points.len()).step_by(points.len() / 200 + 1).filter_map(nearest).collect();
    room.sort_by(f64::total_cmp);
    let wanted = gap * (1.1 + 8.0 / (points.len() as f64).max(8.0));
    let factor = room.get(room.len() / 2).map_or(1.0, |typical| wanted / typical.max(0.01));
    points.iter_mut().flatten().for_each(|coordinate| *coordinate *= factor);
}

/// Pushes apart the points that lie closer than `gap`.
fn separate(points: &mut [Point], gap: f64) {
    let cell_of = |point: Point| point.map(|coordinate| (coordinate / gap).floor() as i64);
    for _ in 0..(PAIRS / points.len().max(1)).clamp(1, 200) {
        let (mut grid, mut moved) = (FxHashMap::<_, Vec<usize>>::default(), false);
        for vertex in 0..points.len() {
            let [column, row] = cell_of(points[vertex]);
            let around = (-1..=1).flat_map(|right| (-1..=1).map(move |down| [column + right, row + down]));
            for &other in around.filter_map(|cell| grid.get(&cell)).flat_map(|cell| cell.iter().rev().take(16)) {
                if distance(points[vertex], points[other]) < gap {
                    pull(points, vertex, other, gap * 1.05, 1.0);
                    moved = true;
                }
            }
            grid.entry(cell_of(points[vertex])).or_default().push(vertex);
        }
        if !moved {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn squares_keep_their_places() {
        let board = |names: [&str; 3]| board(&names.map(String::from), 10.0);
        assert_eq!(board(["(1,1)", "(1,2)", "(3, 1)"]).unwrap(), [[0.0, 0.0], [14.0, 0.0], [0.0, 28.0]]);
        assert_eq!(board(["(1,1)", "(1,2)", "(300,1)"]), None);
    }

    #[test]
    fn vertices_never_overlap() {
        let star: Vec<_> = (1..60).map(|leaf| (0, leaf)).collect();
        let complete: Vec<_> = (0..30).flat_map(|from| (0..from).map(move |to| (from, to))).collect();
        for edges in [star, complete, Vec::new()] {
            let points = layout(70, &edges, 40.0);
            assert!((0..70).all(|vertex| (0..vertex).all(|other| distance(points[vertex], points[other]) >= 40.0)));
        }
    }
}
