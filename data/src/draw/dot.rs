//! A picture in the language of Graphviz, which does its own layout.

use std::fmt::{Result, Write};

use super::Picture;
use super::palette::{PICKED, Shape, Style, styles};

pub(super) fn write(picture: &Picture, out: &mut String) -> Result {
    let (kind, arrow) = if picture.directed { ("digraph", "->") } else { ("graph", "--") };
    let names: Vec<_> = picture.names.iter().map(|name| quoted(name)).collect();
    let styles = styles(&picture.legend);
    writeln!(out, "{kind} {{")?;
    writeln!(out, "  graph [layout=neato, overlap=false, outputorder=edgesfirst, label={}];", label(&picture.title))?;
    writeln!(out, "  node [style=filled, fontname=Helvetica];\n  edge [color=\"#888888\"];")?;
    for (vertex, name) in picture.names.iter().enumerate() {
        let color = picture.color_of(vertex);
        let Style { fill, ink, shape } = color.map_or(Style::PLAIN, |color| styles[color]);
        let shape = match shape {
            Shape::Circle => "ellipse",
            Shape::Square => "box",
            Shape::Diamond => "diamond",
            Shape::Hexagon => "hexagon",
            Shape::Pentagon => "pentagon",
        };
        write!(out, "  {} [shape={shape}, fillcolor=\"{fill}\", fontcolor=\"{ink}\"", names[vertex])?;
        if name.contains('&') {
            write!(out, ", label={}", label(name))?;
        }
        if let Some(color) = color {
            write!(out, ", xlabel={}", label(&picture.legend[color]))?;
        }
        writeln!(out, "];")?;
    }
    for (from, to) in picture.plain_edges() {
        writeln!(out, "  {} {arrow} {};", names[from as usize], names[to as usize])?;
    }
    let direction = if picture.picked_directed { "forward" } else { "none" };
    for &(from, to) in &picture.picked {
        let (from, to) = (&names[from as usize], &names[to as usize]);
        writeln!(out, "  {from} {arrow} {to} [color=\"{PICKED}\", penwidth=3, dir={direction}];")?;
    }
    writeln!(out, "}}")
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// Graphviz expands HTML entities in labels.
fn label(text: &str) -> String {
    quoted(&text.replace('&', "&amp;"))
}
