//! A generated program as a tree of text, which knows its own smaller variants.

/// Follows each name that must differ between the programs of a batch.
pub const MARK: char = '$';

#[derive(Clone, Debug)]
pub enum Node {
    Text(String),
    Sequence(Vec<Node>),
    /// Items with a separator. The opening is written only if there are any.
    List {
        opening: &'static str,
        separator: &'static str,
        least: usize,
        items: Vec<Node>,
    },
    /// The body of a statement, after this opening.
    Body(&'static str, Vec<Node>),
    /// May be replaced by `1`, or by a term inside it.
    Term(Box<Node>),
}

impl From<&str> for Node {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Node {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

/// A sequence of anything that makes a node.
macro_rules! sequence {
    ($($part:expr),*) => { $crate::tree::Node::Sequence(vec![$($part.into()),*]) };
}
pub(crate) use sequence;

impl Node {
    pub fn list(separator: &'static str, least: usize, items: Vec<Self>) -> Self {
        Self::List { opening: "", separator, least, items }
    }

    pub fn optional(item: Option<Self>) -> Self {
        Self::list("", 0, item.into_iter().collect())
    }

    /// The program on its own.
    pub fn text(&self) -> String {
        let mut text = String::new();
        self.write(None, &mut text);
        text.replace(MARK, "")
    }

    /// The program on one line, with names of its own, and idle unless `case(number)` holds.
    pub fn text_in_batch(&self, number: usize) -> String {
        let mut text = String::new();
        self.write(Some(&format!("case({number})").into()), &mut text);
        text.replace(MARK, &format!("_{number}")).replace('\n', " ")
    }

    fn write(&self, guard: Option<&Self>, text: &mut String) {
        let (opening, separator, items): (_, _, Vec<_>) = match self {
            Self::Text(own) => return text.push_str(own),
            Self::Term(inner) => return inner.write(guard, text),
            Self::Sequence(items) => ("", "", items.iter().collect()),
            Self::List { opening, separator, items, .. } => (*opening, *separator, items.iter().collect()),
            Self::Body(opening, items) => (*opening, "; ", guard.into_iter().chain(items).collect()),
        };
        for (index, item) in items.into_iter().enumerate() {
            text.push_str(if index == 0 { opening } else { separator });
            item.write(guard, text);
        }
    }

    fn children(&mut self) -> &mut [Self] {
        match self {
            Self::Text(_) => &mut [],
            Self::Term(inner) => std::slice::from_mut(inner),
            Self::Sequence(items) | Self::List { items, .. } | Self::Body(_, items) => items,
        }
    }

    /// Every tree that is one step smaller, the largest steps first.
    pub fn smaller(&self) -> Vec<Self> {
        let mut copy = self.clone();
        let mut variants = match self {
            Self::List { least, items, .. } if items.len() > *least => self.without_each(items.len()),
            Self::Body(_, items) => self.without_each(items.len()),
            Self::Term(_) => copy.children()[0].outermost_terms().into_iter().chain(["1".into()]).collect(),
            _ => Vec::new(),
        };
        for (index, child) in copy.children().iter().enumerate() {
            variants.extend(child.smaller().into_iter().map(|smaller| {
                let mut variant = self.clone();
                variant.children()[index] = smaller;
                variant
            }));
        }
        variants
    }

    fn without_each(&self, count: usize) -> Vec<Self> {
        let without = |index| {
            let mut variant = self.clone();
            if let Self::List { items, .. } | Self::Body(_, items) = &mut variant {
                items.remove(index);
            }
            variant
        };
        (0..count).map(without).collect()
    }

    fn outermost_terms(&mut self) -> Vec<Self> {
        match self {
            Self::Term(_) => vec![self.clone()],
            _ => self.children().iter_mut().flat_map(Self::outermost_terms).collect(),
        }
    }

    /// A variant that still `fails`, and that has no smaller one which does.
    pub fn shrink(mut self, mut fails: impl FnMut(&Self) -> bool) -> Self {
        // Variants before the last success have just been refused, so they are tried last.
        let mut position = 0;
        loop {
            let mut variants = self.smaller();
            match (position..variants.len())
                .chain(0..position.min(variants.len()))
                .find(|&index| fails(&variants[index]))
            {
                Some(index) => (self, position) = (variants.swap_remove(index), index),
                None => return self,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shrinking_keeps_only_what_fails() {
        let term = |inner: Node| Node::Term(inner.into());
        let atom = sequence!["p$(", term(sequence![term("X".into()), "+", term("2".into())]), ")"];
        let rule = sequence!["a$", Node::Body(" :- ", vec!["b$".into(), atom]), "."];
        let program = Node::list("\n", 0, vec!["c$.".into(), rule]).shrink(|program| program.text().contains('X'));
        assert_eq!(program.text(), "a :- p(X).");
        assert_eq!(program.text_in_batch(7), "a_7 :- case(7); p_7(X).");
    }
}
