//! `--draw`: the graph that an answer set describes.

use std::path::PathBuf;

use anset::internal::Scene;
use anset_data::draw::{Format, Picture, Predicates};
use anset_ir::{AtomTable, Literal};
use anset_terms::View;

use crate::outcome::Failure;

#[derive(clap::Args)]
pub struct Drawing {
    /// Draw the last answer set's graph, as .svg or .dot
    #[arg(long, value_name = "FILE")]
    draw: Option<PathBuf>,
    /// The predicate of the vertices to draw
    #[arg(long, hide = true, value_name = "NAME", default_value = "node", requires = "draw")]
    draw_node: String,
    /// The predicate of the edges to draw
    #[arg(long, hide = true, value_name = "NAME", default_value = "edge", requires = "draw")]
    draw_edge: String,
    /// The predicate that gives a vertex its colour
    #[arg(long, hide = true, value_name = "NAME", default_value = "color", requires = "draw")]
    draw_color: String,
    /// The predicate of the edges to pick out
    #[arg(long, hide = true, value_name = "NAME", default_value = "in", requires = "draw")]
    draw_in: String,
}

impl Drawing {
    pub fn is_wanted(&self) -> bool {
        self.draw.is_some()
    }

    /// Fails before a long search, if the picture could not be saved after it.
    pub fn check(&self) -> Result<(), Failure> {
        self.draw.iter().try_for_each(|path| Format::of(path).map(drop)).map_err(Failure::message)
    }

    /// Hidden atoms are drawn too: encodings seldom show the graph that they are given.
    pub fn save(&self, scene: &Scene, holds: impl Fn(Literal) -> bool) -> Result<(), Failure> {
        let Self { draw: Some(path), draw_node, draw_edge, draw_color, draw_in } = self else { return Ok(()) };
        let [node, edge, color, picked] = [draw_node, draw_edge, draw_color, draw_in].map(String::clone);
        let rows = scene.output.tables.iter().flat_map(AtomTable::rows);
        let terms = scene.output.terms.iter().map(|&(term, literal)| (scene.symbols.view(term), literal));
        let all = rows.map(|(row, literal)| (View::Function(row), literal)).chain(terms);
        let atoms = all.filter(|&(_, literal)| holds(literal)).map(|(atom, _)| atom);
        let picture = Picture::from_atoms(&scene.symbols, atoms, &Predicates { node, edge, color, picked });
        let nothing = format!(
            "there is nothing to draw: the answer set has no {draw_node}/1, {draw_edge}/2, {draw_color}/2 or \
             {draw_in}/2; name other predicates with --draw-node, --draw-edge, --draw-color or --draw-in"
        );
        picture.ok_or(Failure::Message(nothing))?.save(path).map_err(Failure::message)
    }
}
