//! The picture that an answer set describes.

use anset_terms::{Symbol, Symbols, View};
use rustc_hash::FxHashMap;

use super::Picture;

/// The names of the predicates that a picture is made of.
#[derive(Clone, Debug)]
pub struct Predicates {
    /// `node(V)`.
    pub node: String,
    /// `edge(U,V)`.
    pub edge: String,
    /// `color(V,C)`.
    pub color: String,
    /// `in(U,V)`: an edge to pick out.
    pub picked: String,
}

impl Picture {
    /// Draws from true atoms, in any order; other predicates are passed over. `None` if they name no vertex.
    pub fn from_atoms<'a>(
        symbols: &Symbols,
        atoms: impl IntoIterator<Item = View<'a>>,
        predicates: &Predicates,
    ) -> Option<Self> {
        let (mut vertices, mut edges, mut picked, mut colors) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for atom in atoms {
            let View::Function(atom) = atom else { continue };
            let is = |name: &str| !atom.negated && symbols.text(atom.name) == name;
            match *atom.arguments {
                [vertex] if is(&predicates.node) => vertices.push(vertex),
                [from, to] if is(&predicates.edge) => edges.push((from, to)),
                [from, to] if is(&predicates.picked) => picked.push((from, to)),
                [vertex, color] if is(&predicates.color) => colors.push((vertex, color)),
                _ => {}
            }
        }
        vertices.extend(edges.iter().chain(&picked).flat_map(|&(from, to)| [from, to]));
        vertices.extend(colors.iter().map(|&(vertex, _)| vertex));
        let (names, vertex_numbers) = number_terms(vertices, symbols);
        let (legend, color_numbers) = number_terms(colors.iter().map(|&(_, color)| color).collect(), symbols);
        let mut picture = Self { colors: vec![None; names.len()], names, legend, ..Self::default() };
        for (vertex, color) in colors {
            picture.colors[vertex_numbers[&vertex] as usize] = Some(color_numbers[&color] as usize);
        }
        let numbered = |(from, to)| (vertex_numbers[&from], vertex_numbers[&to]);
        picture.edges = edges.into_iter().map(numbered).map(|(from, to)| (from.min(to), from.max(to))).collect();
        picture.edges.sort_unstable();
        picture.edges.dedup();
        picture.picked = picked.into_iter().map(numbered).collect();
        picture.picked.sort_unstable();
        picture.picked.dedup();
        picture.picked_directed = true;
        (!picture.names.is_empty()).then_some(picture)
    }
}

/// The labels of the distinct terms in term order, and each term's place among them.
pub(crate) fn number_terms(mut terms: Vec<Symbol>, symbols: &Symbols) -> (Vec<String>, FxHashMap<Symbol, u32>) {
    terms.sort_unstable_by(|&left, &right| symbols.compare(left, right));
    terms.dedup();
    let label = |&term| match symbols.view(term) {
        View::String(content) => symbols.text(content).to_owned(),
        _ => symbols.display(term),
    };
    let mut labels: Vec<_> = terms.iter().map(label).collect();
    if labels.iter().collect::<rustc_hash::FxHashSet<_>>().len() < labels.len() {
        // Without its quotes, a string could be taken for another term.
        labels = terms.iter().map(|&term| symbols.display(term)).collect();
    }
    (labels, terms.into_iter().zip(0..).collect())
}
