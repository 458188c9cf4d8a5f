//! Colour refinement: vertices stay in one cell as long as they have the same edges to every cell.
//!
//! A cell is a stretch of one array and is named by its start. Where a cell lies depends on the graph's shape alone,
//! so two partitions that were refined from symmetric vertices correspond place by place.

use std::collections::VecDeque;

use super::graph::Graph;

#[derive(Clone)]
pub struct Partition {
    vertices: Vec<u32>,
    /// By vertex.
    places: Vec<u32>,
    cells: Vec<u32>,
    /// By the start of a cell.
    ends: Vec<u32>,
}

impl Partition {
    pub fn cell_of(&self, vertex: u32) -> u32 {
        self.cells[vertex as usize]
    }

    /// All that share a cell with `vertex`.
    pub fn peers(&self, vertex: u32) -> &[u32] {
        self.members(self.cell_of(vertex))
    }

    /// Empty if no cell starts there.
    pub fn members(&self, cell: u32) -> &[u32] {
        self.vertices.get(cell as usize..self.ends[cell as usize] as usize).unwrap_or_default()
    }

    /// Makes a new cell out of some members of `cell`, at its end.
    fn split_off(&mut self, cell: u32, members: impl Iterator<Item = u32> + Clone) -> u32 {
        let end = self.ends[cell as usize];
        let mut start = end;
        for vertex in members.clone() {
            start -= 1;
            let (place, displaced) = (self.places[vertex as usize], self.vertices[start as usize]);
            self.vertices.swap(place as usize, start as usize);
            (self.places[displaced as usize], self.places[vertex as usize]) = (place, start);
        }
        members.for_each(|vertex| self.cells[vertex as usize] = start);
        (self.ends[cell as usize], self.ends[start as usize]) = (start, end);
        start
    }
}

pub struct Refiner<'a> {
    pub graph: &'a Graph,
    pub steps: u64,
    /// Cells whose neighbours have yet to be told apart by them.
    splitters: VecDeque<u32>,
    is_splitter: Vec<bool>,
    /// For each vertex, a hash of its edges to the splitter at hand.
    hashes: Vec<u64>,
    touched: Vec<(u32, u64, u32)>,
}

impl<'a> Refiner<'a> {
    /// Also gives the coarsest partition.
    pub fn new(graph: &'a Graph) -> (Self, Partition) {
        let count = graph.edges.len();
        let all: Vec<u32> = (0..count as u32).collect();
        let mut partition =
            Partition { vertices: all.clone(), places: all, cells: vec![0; count], ends: vec![0; count] };
        partition.ends[0] = count as u32;
        let mut refiner = Self {
            graph,
            steps: 0,
            splitters: VecDeque::new(),
            is_splitter: vec![false; count],
            hashes: vec![0; count],
            touched: Vec::new(),
        };
        refiner.enqueue(0);
        if count > graph.literals as usize {
            refiner.enqueue(partition.split_off(0, graph.literals..count as u32));
        }
        refiner.single_out(&graph.fixed, &mut partition);
        (refiner, partition)
    }

    /// Gives each of the vertices a cell of its own, and refines the rest.
    pub fn single_out(&mut self, vertices: &[u32], partition: &mut Partition) {
        for &vertex in vertices {
            if partition.peers(vertex).len() > 1 {
                self.enqueue(partition.split_off(partition.cell_of(vertex), [vertex].into_iter()));
            }
        }
        while let Some(splitter) = self.splitters.pop_front() {
            self.is_splitter[splitter as usize] = false;
            let mut touched = self.neighbours_of(splitter, partition);
            touched.chunk_by(|a, b| a.0 == b.0).for_each(|members| self.split(members, partition));
            touched.clear();
            self.touched = touched;
        }
    }

    /// The neighbours that are not alone in their cells, sorted by cell and by the hash of their edges.
    fn neighbours_of(&mut self, splitter: u32, partition: &Partition) -> Vec<(u32, u64, u32)> {
        let mut touched = std::mem::take(&mut self.touched);
        for &vertex in partition.members(splitter) {
            self.steps += 1 + self.graph.edges[vertex].len() as u64;
            for edge in &self.graph.edges[vertex] {
                let hash = &mut self.hashes[edge.to as usize];
                if *hash == 0 {
                    touched.push((partition.cell_of(edge.to), 0, edge.to));
                }
                *hash += 1 + (u64::from(edge.label + 1).pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 33);
            }
        }
        touched.retain_mut(|(cell, hash, vertex)| {
            *hash = std::mem::take(&mut self.hashes[*vertex as usize]);
            partition.ends[*cell as usize] > *cell + 1
        });
        self.steps += 2 * touched.len() as u64;
        touched.sort_unstable();
        touched
    }

    /// Splits one cell by the hashes of its touched members.
    fn split(&mut self, touched: &[(u32, u64, u32)], partition: &mut Partition) {
        let cell = touched[0].0;
        let end = partition.ends[cell as usize];
        let mut largest = (0, cell);
        for alike in touched.chunk_by(|a, b| a.1 == b.1) {
            if alike.len() < partition.members(cell).len() {
                largest = largest.max((alike.len(), partition.split_off(cell, alike.iter().map(|member| member.2))));
            }
        }
        // What the other parts and the whole do not tell apart, the largest part does not either.
        let spared =
            if self.is_splitter[cell as usize] { cell } else { largest.max((partition.members(cell).len(), cell)).1 };
        let mut part = cell;
        while part < end {
            if part != spared {
                self.enqueue(part);
            }
            part = partition.ends[part as usize];
        }
    }

    fn enqueue(&mut self, cell: u32) {
        if !std::mem::replace(&mut self.is_splitter[cell as usize], true) {
            self.splitters.push_back(cell);
        }
    }

    /// An automorphism that keeps the cells of `base` and maps `from` to `to`, as the image of each vertex.
    ///
    /// It moves as few vertices as it can and never backtracks, so it may miss one. What it gives has been checked.
    pub fn automorphism(&mut self, base: &Partition, from: u32, to: u32, deadline: u64) -> Option<Vec<u32>> {
        let (mut left, mut right) = (base.clone(), base.clone());
        let all = 0..self.graph.edges.len() as u32;
        let mut pair = Some((from, to));
        while let Some((from, to)) = pair {
            self.single_out(&[from], &mut left);
            self.single_out(&[to], &mut right);
            self.steps += all.len() as u64 / 2;
            if left.ends != right.ends || self.steps > deadline {
                return None;
            }
            let is_astray = |vertex: &u32| left.cell_of(*vertex) != right.cell_of(*vertex);
            pair = all.clone().filter(is_astray).find(|&vertex| left.peers(vertex).len() > 1).and_then(|vertex| {
                Some((vertex, right.members(left.cell_of(vertex)).iter().copied().filter(is_astray).min()?))
            });
        }
        let image_of = |vertex| if let &[only] = right.members(left.cell_of(vertex)) { only } else { vertex };
        let image: Vec<u32> = all.map(image_of).collect();
        self.graph.is_automorphism(&image, &mut self.steps).then_some(image)
    }
}
