//! Okabe and Ito's eight colours, which people with any common colour blindness can tell apart. Further classes use
//! them again on other shapes.

/// Each colour, the ink that reads best on it, and the names that it stands for.
const COLORS: [(&str, &str, &[&str]); 8] = [
    ("#E69F00", "#000000", &["orange"]),
    ("#56B4E9", "#000000", &["cyan", "lightblue"]),
    ("#009E73", "#FFFFFF", &["green"]),
    ("#F0E442", "#000000", &["yellow"]),
    ("#0072B2", "#FFFFFF", &["blue"]),
    ("#D55E00", "#FFFFFF", &["red"]),
    ("#CC79A7", "#000000", &["purple", "pink", "magenta", "violet"]),
    ("#333333", "#FFFFFF", &["black", "gray", "grey"]),
];

const SHAPES: [Shape; 5] = [Shape::Circle, Shape::Square, Shape::Diamond, Shape::Hexagon, Shape::Pentagon];

/// The colour of edges that are picked out.
pub(super) const PICKED: &str = COLORS[5].0;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Shape {
    Circle,
    Square,
    Diamond,
    Hexagon,
    Pentagon,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) struct Style {
    pub fill: &'static str,
    pub ink: &'static str,
    pub shape: Shape,
}

impl Style {
    pub const PLAIN: Self = Self { fill: "#FFFFFF", ink: "#000000", shape: Shape::Circle };
}

/// A style for each entry of a legend. One that is called `red` gets the palette's red.
pub(super) fn styles(legend: &[String]) -> Vec<Style> {
    let mut taken = [false; COLORS.len()];
    let mut claim = |name: &String| {
        let slot = COLORS.iter().position(|color| color.2.iter().any(|known| known.eq_ignore_ascii_case(name)))?;
        (!std::mem::replace(&mut taken[slot], true)).then_some(slot)
    };
    let claims: Vec<_> = legend.iter().map(&mut claim).collect();
    let mut free = (0..).filter(|&slot| taken.get(slot) != Some(&true));
    let style = |slot: usize| {
        let (fill, ink, _) = COLORS[slot % COLORS.len()];
        Style { fill, ink, shape: SHAPES[slot / COLORS.len() % SHAPES.len()] }
    };
    claims.into_iter().filter_map(|claim| claim.or_else(|| free.next())).map(style).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forty_classes_differ_and_named_colours_look_their_name() {
        let legend: Vec<_> = (2..40).map(|number| number.to_string()).chain(["red".into(), "orange".into()]).collect();
        let styles = styles(&legend);
        assert_eq!((styles[38].fill, styles[39].fill), ("#D55E00", "#E69F00"));
        assert!((0..40).all(|index| !styles[..index].contains(&styles[index])));
    }
}
