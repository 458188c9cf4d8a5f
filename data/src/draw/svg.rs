//! A picture as a self-contained SVG file: a title, a legend, the edges, and the vertices on top.

use std::f64::consts::TAU;
use std::fmt::{Result, Write};

use super::Picture;
use super::layout::{Point, board, distance, layout};
use super::palette::{PICKED, Shape, Style, styles};

const RADIUS: f64 = 14.0;
const MARGIN: f64 = 24.0;
const LINE_HEIGHT: f64 = 28.0;
/// A generous mean width of a character of a label.
const CHARACTER_WIDTH: f64 = 7.0;
/// Names up to this length go inside their vertices, longer ones below.
const LONGEST_INSIDE: usize = 3;
/// Longer names are cut; the tooltip keeps them whole.
const LONGEST_LABEL: usize = 24;

pub(super) fn write(picture: &Picture, out: &mut String) -> Result {
    let longest = picture.names.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(LONGEST_LABEL);
    let inside = longest <= LONGEST_INSIDE;
    let label_width = longest as f64 * CHARACTER_WIDTH;
    let gap = if inside { 3.0 * RADIUS } else { (0.8 * label_width).max(4.2 * RADIUS) };
    // In a dense graph all vertices are near each other, and only the picked edges give it a shape.
    let ring = picture.picked.len() >= picture.names.len() && picture.edges.len() > 4 * picture.names.len();
    let shaping = if ring { picture.picked.clone() } else { [&picture.edges[..], &picture.picked].concat() };
    let by_distances = || layout(picture.names.len(), &shaping, if ring && inside { 2.2 * RADIUS } else { gap });
    let mut points = board(&picture.names, gap).unwrap_or_else(by_distances);

    let extent = [0, 1].map(|axis| points.iter().map(|point| point[axis]).fold(0.0, f64::max));
    let side = MARGIN + RADIUS.max(label_width / 2.0);
    let heading_width = 2.0 * MARGIN + 1.4 * CHARACTER_WIDTH * picture.title.chars().count() as f64;
    let width = (extent[0] + 2.0 * side).max(heading_width).max(320.0).ceil();
    // A large picture is seen scaled down, so its heading grows with it.
    let zoom = (width / 900.0).max(1.0);
    let styles = styles(&picture.legend);
    let mut heading = String::new();
    let top = zoom * write_heading(picture, &styles, width / zoom, &mut heading)? + 2.5 * RADIUS;
    let height = (top + extent[1] + RADIUS + 1.5 * MARGIN).ceil();
    points.iter_mut().for_each(|[x, y]| (*x, *y) = (*x + (width - extent[0]) / 2.0, *y + top));

    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" "#)?;
    writeln!(out, r#"width="{width}" height="{height}" font-family="Helvetica, Arial, sans-serif" font-size="12">"#)?;
    writeln!(out, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    writeln!(out, "<g transform=\"scale({zoom:.2})\">\n{heading}</g>")?;
    let crowding = picture.edges.len() as f64 / picture.names.len().max(1) as f64;
    let opacity = (if picture.picked.is_empty() { 1.5 } else { 0.9 } / crowding).clamp(0.12, 0.7);
    writeln!(out, r##"<g stroke="#555555" fill="#555555" stroke-width="1.2" stroke-opacity="{opacity:.2}">"##)?;
    picture.plain_edges().try_for_each(|edge| write_edge(edge, &points, picture.directed, out))?;
    writeln!(out, "</g>\n<g class=\"picked\" stroke=\"{PICKED}\" fill=\"{PICKED}\" stroke-width=\"4\">")?;
    picture.picked.iter().try_for_each(|&edge| write_edge(edge, &points, picture.picked_directed, out))?;
    writeln!(out, "</g>\n<g text-anchor=\"middle\">")?;
    for (vertex, (name, &[x, y])) in picture.names.iter().zip(&points).enumerate() {
        let color = picture.color_of(vertex);
        let style = color.map_or(Style::PLAIN, |color| styles[color]);
        let color_name = color.map(|color| picture.legend[color].as_str());
        let tooltip = color_name.map_or_else(|| name.clone(), |color| format!("{name}: {color}"));
        write!(out, "<g><title>{}</title>", escaped(&tooltip))?;
        write_shape([x, y], RADIUS, style, out)?;
        if let Some(text) = if inside { Some(name.as_str()) } else { color_name.filter(|color| color.len() <= 2) } {
            write!(out, r#"<text x="{x:.1}" y="{:.1}" fill="{}">{}</text>"#, y + 4.2, style.ink, escaped(text))?;
        }
        if !inside {
            let halo = r#"stroke="white" stroke-width="3" stroke-linejoin="round" paint-order="stroke""#;
            write!(out, r#"<text x="{x:.1}" y="{:.1}" {halo}>{}</text>"#, y + RADIUS + 14.0, escaped(&cut(name)))?;
        }
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</g>\n</svg>")
}

/// Writes the title and the legend, and returns their height.
fn write_heading(
    picture: &Picture,
    styles: &[Style],
    width: f64,
    out: &mut String,
) -> std::result::Result<f64, std::fmt::Error> {
    let (mut x, mut y) = (f64::INFINITY, 0.0);
    if !picture.title.is_empty() {
        y += LINE_HEIGHT;
        writeln!(
            out,
            r#"<text x="{MARGIN}" y="{y}" font-size="16" font-weight="bold">{}</text>"#,
            escaped(&picture.title)
        )?;
    }
    for (name, &style) in picture.legend.iter().zip(styles) {
        let label = cut(name);
        let entry_width = 38.0 + CHARACTER_WIDTH * label.chars().count() as f64;
        if x + entry_width > width - MARGIN {
            (x, y) = (MARGIN, y + LINE_HEIGHT);
        }
        write_shape([x + 9.0, y - 4.0], 9.0, style, out)?;
        writeln!(out, r#"<text x="{}" y="{y}">{}</text>"#, x + 23.0, escaped(&label))?;
        x += entry_width;
    }
    Ok(y)
}

fn write_edge((from, to): (u32, u32), points: &[Point], arrow: bool, out: &mut String) -> Result {
    let ([x1, y1], [x2, y2]) = (points[from as usize], points[to as usize]);
    if from == to {
        return writeln!(out, r#"<circle cx="{x1:.1}" cy="{:.1}" r="9" fill="none"/>"#, y1 - RADIUS - 3.0);
    }
    writeln!(out, r#"<line x1="{x1:.1}" y1="{y1:.1}" x2="{x2:.1}" y2="{y2:.1}"/>"#)?;
    if arrow {
        let length = distance([x1, y1], [x2, y2]);
        let (dx, dy) = ((x2 - x1) / length, (y2 - y1) / length);
        let corners = [(RADIUS + 3.0, 0.0), (RADIUS + 12.0, 4.0), (RADIUS + 12.0, -4.0)];
        let corners = corners.map(|(back, aside)| [x2 - back * dx - aside * dy, y2 - back * dy + aside * dx]);
        writeln!(out, "<polygon points=\"{}\"/>", listed(corners))?;
    }
    Ok(())
}

fn write_shape([x, y]: Point, radius: f64, style: Style, out: &mut String) -> Result {
    let paint = format!(r##"fill="{}" stroke="#222222""##, style.fill);
    // The number of corners, the first one's share of a turn from the top, and how far they reach.
    let (corners, turn, reach) = match style.shape {
        Shape::Circle => return write!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" {paint}/>"#),
        Shape::Square => (4, 0.125, 1.28),
        Shape::Diamond => (4, 0.0, 1.3),
        Shape::Hexagon => (6, 0.25, 1.15),
        Shape::Pentagon => (5, 0.0, 1.2),
    };
    let corner = |index| {
        let (sine, cosine) = (TAU * (turn + f64::from(index) / f64::from(corners))).sin_cos();
        [x + radius * reach * sine, y - radius * reach * cosine]
    };
    write!(out, r#"<polygon points="{}" {paint}/>"#, listed((0..corners).map(corner)))
}

fn listed(points: impl IntoIterator<Item = Point>) -> String {
    points.into_iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}

fn cut(name: &str) -> String {
    if name.chars().count() <= LONGEST_LABEL {
        return name.to_owned();
    }
    name.chars().take(LONGEST_LABEL - 1).chain(['…']).collect()
}

fn escaped(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        match character {
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '&' => safe.push_str("&amp;"),
            '"' => safe.push_str("&quot;"),
            '\t' | '\n' | '\r' => safe.push(' '),
            // XML has no way to write these.
            '\0'..='\x1F' | '\u{FFFE}' | '\u{FFFF}' => safe.push(char::REPLACEMENT_CHARACTER),
            other => safe.push(other),
        }
    }
    safe
}
