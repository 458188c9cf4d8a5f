//! Pictures of graphs, with coloured vertices and edges picked out: SVG that needs no outside program, or DOT.

mod atoms;
mod dot;
mod layout;
mod palette;
mod svg;

use std::path::Path;

pub use atoms::Predicates;
pub(crate) use atoms::number_terms;

use crate::Problem;

#[derive(Clone, Default, Debug)]
pub struct Picture {
    pub title: String,
    pub names: Vec<String>,
    pub edges: Vec<(u32, u32)>,
    /// Whether `edges` get arrows.
    pub directed: bool,
    /// The edges to pick out, such as those of a cycle. They need not be among `edges`.
    pub picked: Vec<(u32, u32)>,
    /// Whether `picked` get arrows.
    pub picked_directed: bool,
    /// For each vertex, its place in `legend`. Empty if no vertex has a colour.
    pub colors: Vec<Option<usize>>,
    /// The names of the colours.
    pub legend: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Format {
    Svg,
    Dot,
}

impl Format {
    /// The format that a file's name asks for. Call this before a long search, to fail early.
    pub fn of(path: &Path) -> Result<Self, Problem> {
        if path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
            return Err(problem(path, "the folder for this picture does not exist".to_owned()));
        }
        match path.extension().map(|end| end.to_string_lossy().to_lowercase()).as_deref() {
            Some("svg") => Ok(Self::Svg),
            Some("dot" | "gv") => Ok(Self::Dot),
            _ => Err(problem(path, "a picture's name must end in .svg or .dot".to_owned())),
        }
    }
}

impl Picture {
    pub fn render(&self, format: Format) -> String {
        let mut out = String::new();
        match format {
            Format::Svg => svg::write(self, &mut out),
            Format::Dot => dot::write(self, &mut out),
        }
        .expect("a string takes any text");
        out
    }

    pub fn save(&self, path: &Path) -> Result<(), Problem> {
        std::fs::write(path, self.render(Format::of(path)?))
            .map_err(|error| problem(path, format!("cannot write the picture: {error}")))
    }

    fn color_of(&self, vertex: usize) -> Option<usize> {
        self.colors.get(vertex).copied().flatten()
    }

    /// The edges that no picked edge covers.
    fn plain_edges(&self) -> impl Iterator<Item = (u32, u32)> {
        let picked: rustc_hash::FxHashSet<_> = self.picked.iter().copied().collect();
        let covered = move |from, to| picked.contains(&(from, to)) || (!self.directed && picked.contains(&(to, from)));
        self.edges.iter().copied().filter(move |&(from, to)| !covered(from, to))
    }
}

fn problem(path: &Path, message: String) -> Problem {
    Problem { file: path.display().to_string(), line: None, message }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text() {
        let picture = Picture {
            names: vec!["<b>&\"".to_owned(), "a\\\u{1}".to_owned()],
            edges: vec![(0, 1)],
            colors: vec![Some(0), None],
            legend: vec!["</text>".to_owned()],
            ..Picture::default()
        };
        let svg = picture.render(Format::Svg);
        assert!(svg.contains(">&lt;b&gt;&amp;&quot;</text>") && svg.contains(">&lt;/text&gt;</text>"), "{svg}");
        assert!(!svg.contains("<b>") && !svg.contains('\u{1}') && !svg.contains("NaN"), "{svg}");
        assert!(picture.render(Format::Dot).contains("\"<b>&\\\"\" -- \"a\\\\\u{1}\""));
    }
}
